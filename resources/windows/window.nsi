; The program that opens the window. It has Fieldweek's name and icon, and no console.
Target amd64-unicode
!include FileFunc.nsh

OutFile "${MADE}"
Icon "${ICON}"
SilentInstall silent
RequestExecutionLevel user
VIProductVersion "${VERSION}.0"
VIAddVersionKey FileDescription Fieldweek
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "MIT licence"

Section
  ${GetParameters} $0
  Exec '"$EXEDIR\..\pythonw.exe" -m main $0'
SectionEnd
