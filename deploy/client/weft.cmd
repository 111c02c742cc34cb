@echo off
rem Runs the Weft client on Windows. It needs Java 24 or later, in JAVA_HOME or on the PATH.
setlocal DisableDelayedExpansion
set "WEFT_JAVA=java"
if defined JAVA_HOME set "WEFT_JAVA=%JAVA_HOME%\bin\java.exe"
if defined JAVA_HOME if not exist "%WEFT_JAVA%" goto no_java
if not defined JAVA_HOME for %%j in (java.exe) do if "%%~$PATH:j"=="" goto no_java
"%WEFT_JAVA%" -XX:+UseSerialGC -XX:-UsePerfData --enable-native-access=ALL-UNNAMED %WEFT_JAVA_OPTIONS% -cp "%~dp0weft.jar" weft.cli.Weft %*
exit /b %ERRORLEVEL%

:no_java
echo weft: Java was not found 1>&2
echo hint: install Java 25, such as Eclipse Temurin, or set JAVA_HOME to it 1>&2
exit /b 1
