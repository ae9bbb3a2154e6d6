#Requires -Version 7.6
<#
.SYNOPSIS
Has the Windows Task Scheduler run a recipe each morning, as the current user.

.EXAMPLE
./Register-NightlyTask.ps1 D:\J2145\recipe.yaml -At 06:15
#>
param([Parameter(Mandatory)] [string] $Recipe, [datetime] $At = '06:15', [string] $TaskName = 'PulseStates')

$ErrorActionPreference = 'Stop'
$arguments = '-NoProfile -NonInteractive -File "{0}" "{1}"' -f (Join-Path $PSScriptRoot 'Invoke-Nightly.ps1'),
    (Convert-Path -LiteralPath $Recipe)
$task = @{
    TaskName = $TaskName
    Action   = New-ScheduledTaskAction -Execute (Get-Command pwsh).Source -Argument $arguments
    Trigger  = New-ScheduledTaskTrigger -Daily -At $At
    Settings = New-ScheduledTaskSettingsSet -StartWhenAvailable -MultipleInstances IgnoreNew
}
Register-ScheduledTask @task
