@echo off
rem Opens the workbench. A folder that is dropped on this file becomes its folder.
setlocal
set "interpreter=py -3"
py -3 -c "" 2>nul || set "interpreter=python"
%interpreter% "%~dp0tools\start.py" %*
if errorlevel 1 pause
