@echo off
title stabcheck
if exist "%~dp0python\python.exe" goto unpacked
echo Unpack the whole zip first: right-click it and choose Extract All.
pause
exit /b 2

:unpacked
echo Starting the loading page. Leave this window open while you work.
"%~dp0python\python.exe" -m stabcheck serve --choose %*
if errorlevel 1 pause
