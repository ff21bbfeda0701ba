"""Do while installing what the first launch would otherwise wait for: compile the planner, and Python's own code."""

from importlib import import_module
from pkgutil import walk_packages

from core.planners.warm_up import warm_up

_LOADED_LATE = "scipy.sparse.csgraph", "scipy.spatial", "qtawesome", "icalendar", "openpyxl"

if __name__ == "__main__":
    warm_up()
    for package in map(import_module, ("core", "storage", "gui")):
        for module in walk_packages(package.__path__, f"{package.__name__}."):
            if ".migrations." not in module.name:
                import_module(module.name)
    for name in _LOADED_LATE:
        import_module(name)
