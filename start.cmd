@echo off
rem Opens the workbench. A folder that is dropped on this file becomes its folder.
where py >nul 2>nul
if errorlevel 1 (python "%~dp0tools\start.py" %*) else (py -3 "%~dp0tools\start.py" %*)
if errorlevel 1 pause
