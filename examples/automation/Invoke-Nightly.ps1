#Requires -Version 7.6
<#
.SYNOPSIS
What the scheduler samples run: times the new observations of a recipe, keeps a log beside it, and exits with 1
if anything failed.

.EXAMPLE
pwsh -NoProfile -NonInteractive -File Invoke-Nightly.ps1 /data/J2145/recipe.yaml
#>
param([Parameter(Mandatory)] [string] $Recipe)

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'

# A copy of this script outside the module's folder uses the installed module.
$manifest = Join-Path $PSScriptRoot '../../PulseStates.psd1'
Import-Module ((Test-Path -LiteralPath $manifest) ? $manifest : 'PulseStates')

$log = [IO.Path]::ChangeExtension((Convert-Path -LiteralPath $Recipe), 'log')
Add-Content -LiteralPath $log "$([datetime]::UtcNow.ToString('u')) started"
Invoke-PulsePipeline -LiteralPath $Recipe -ErrorAction Continue -ErrorVariable failures *>&1 |
    ForEach-Object { Add-Content -LiteralPath $log "$_" }

# Silent when all is well, so that cron mails only failures.
$failures | ForEach-Object { [Console]::Error.WriteLine("$_") }
exit ($failures ? 1 : 0)
