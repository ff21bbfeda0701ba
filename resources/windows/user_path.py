"""Put the installed commands on the user's PATH, or take them off. The installer's own strings would cut a long one."""

import sys
import sysconfig


def changed(path: str, folder: str, *, is_wanted: bool) -> str:
    others = [entry for entry in path.split(";") if entry and entry.rstrip("\\").casefold() != folder.casefold()]
    return ";".join([*others, folder] if is_wanted else others)


if __name__ == "__main__" and sys.platform == "win32":
    import winreg

    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        try:
            value, kind = winreg.QueryValueEx(key, "Path")
        except FileNotFoundError:
            value, kind = "", winreg.REG_EXPAND_SZ
        value = changed(value, sysconfig.get_path("scripts"), is_wanted=sys.argv[1] == "add")
        winreg.SetValueEx(key, "Path", 0, kind, value)
