; Installs for one user, without an administrator. All that it replaces or removes is in the folder "runtime".
Target amd64-unicode
SetCompressor /SOLID ${PACKER}
!include LogicLib.nsh
!include MUI2.nsh

!define PYTHON "$INSTDIR\runtime\python.exe"
!define WINDOW "$INSTDIR\runtime\Scripts\fieldweek-window.exe"
!define LISTED "Software\Microsoft\Windows\CurrentVersion\Uninstall\Fieldweek"
!define CLASSES "Software\Classes"

Name Fieldweek
OutFile "${MADE}"
RequestExecutionLevel user
ManifestDPIAware true
InstallDir "$LOCALAPPDATA\Programs\Fieldweek"
InstallDirRegKey HKCU "${LISTED}" InstallLocation
BrandingText "Fieldweek ${VERSION}"
VIProductVersion "${VERSION}.0"
VIAddVersionKey FileDescription "Fieldweek setup"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "MIT licence"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_LICENSEPAGE_TEXT_TOP "Fieldweek is free software. These are its licence and those of all that comes with it."
!define MUI_LICENSEPAGE_TEXT_BOTTOM "It is installed for you alone. Your projects are left as they are."
!define MUI_LICENSEPAGE_BUTTON "&Install"
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "Fieldweek will be removed. Your projects and their backups stay."
!insertmacro MUI_PAGE_LICENSE "${NOTICES}"
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Windows does not let anyone write to a library that is loaded.
!macro WaitUntilClosed
  ${While} ${FileExists} "$INSTDIR\runtime\python3.dll"
    ClearErrors
    FileOpen $0 "$INSTDIR\runtime\python3.dll" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "Fieldweek is open. Close it, and press Retry." /SD IDCANCEL IDRETRY`
      SetErrorLevel 2
      Quit
    ${EndIf}
  ${EndWhile}
!macroend

; A folder of that name that is not Fieldweek's is left alone.
!macro RemoveRuntime
  ${If} ${FileExists} "$INSTDIR\runtime\Lib\site-packages\resources\icon.svg"
    RMDir /r "$INSTDIR\runtime"
  ${EndIf}
  RMDir /r "$LOCALAPPDATA\Fieldweek\Cache\engine"
!macroend

!macro TellWindows
  SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=2000
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Section
  !insertmacro WaitUntilClosed
  SetDetailsPrint textonly
  DetailPrint "Copying Fieldweek."
  SetDetailsPrint none
  !insertmacro RemoveRuntime
  SetOutPath "$INSTDIR\runtime"
  File /r "${RUNTIME}/*"
  WriteUninstaller "$INSTDIR\Uninstall.exe"

  SetOutPath "$DOCUMENTS" ; where the shortcut starts
  CreateShortcut "$SMPROGRAMS\Fieldweek.lnk" "${WINDOW}"
  WriteRegStr HKCU "${CLASSES}\.fieldweek" "" Fieldweek.Project
  WriteRegStr HKCU "${CLASSES}\Fieldweek.Project" "" "Fieldweek project"
  WriteRegStr HKCU "${CLASSES}\Fieldweek.Project\DefaultIcon" "" "${WINDOW},0"
  WriteRegStr HKCU "${CLASSES}\Fieldweek.Project\shell\open\command" "" '"${WINDOW}" "%1"'
  WriteRegStr HKCU "${LISTED}" DisplayName Fieldweek
  WriteRegStr HKCU "${LISTED}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${LISTED}" DisplayIcon "${WINDOW}"
  WriteRegStr HKCU "${LISTED}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${LISTED}" UninstallString '"$INSTDIR\Uninstall.exe"'
  WriteRegStr HKCU "${LISTED}" QuietUninstallString '"$INSTDIR\Uninstall.exe" /S'
  WriteRegDWORD HKCU "${LISTED}" EstimatedSize ${KILOBYTES}
  WriteRegDWORD HKCU "${LISTED}" NoModify 1
  WriteRegDWORD HKCU "${LISTED}" NoRepair 1
  nsExec::Exec '"${PYTHON}" -m resources.windows.user_path add'
  Pop $0
  !insertmacro TellWindows

  ; Should this fail, the first Plan compiles instead.
  SetDetailsPrint textonly
  DetailPrint "Preparing the planner for this computer. This takes a minute or two."
  SetDetailsPrint none
  nsExec::Exec '"${PYTHON}" -m resources.windows.prepare'
  Pop $0
  SetDetailsPrint both
SectionEnd

Section Uninstall
  !insertmacro WaitUntilClosed
  nsExec::Exec '"${PYTHON}" -m resources.windows.user_path remove'
  Pop $0
  !insertmacro RemoveRuntime
  Delete "$INSTDIR\Uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\Fieldweek.lnk"
  Delete "$DESKTOP\Fieldweek.lnk"
  DeleteRegKey HKCU "${CLASSES}\.fieldweek"
  DeleteRegKey HKCU "${CLASSES}\Fieldweek.Project"
  DeleteRegKey HKCU "${LISTED}"
  !insertmacro TellWindows
SectionEnd
