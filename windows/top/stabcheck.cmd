@echo off
"%~dp0python\python.exe" -m stabcheck %*
exit /b %errorlevel%
