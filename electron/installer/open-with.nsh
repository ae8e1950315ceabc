; Lists Slipfield under "Open with" for .json files, without becoming their default.
!macro customInstall
  WriteRegStr SHELL_CONTEXT "Software\Classes\Slipfield.Study" "" "Slipfield study"
  WriteRegStr SHELL_CONTEXT "Software\Classes\Slipfield.Study\shell\open\command" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" "%1"'
  WriteRegStr SHELL_CONTEXT "Software\Classes\.json\OpenWithProgids" "Slipfield.Study" ""
!macroend

!macro customUnInstall
  DeleteRegValue SHELL_CONTEXT "Software\Classes\.json\OpenWithProgids" "Slipfield.Study"
  DeleteRegKey SHELL_CONTEXT "Software\Classes\Slipfield.Study"
!macroend
