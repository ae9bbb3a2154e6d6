#Requires -Version 7.6
<#
.SYNOPSIS
Times a whole new process that imports the module and times one small file, beside one that does nothing.

.DESCRIPTION
Seconds is the best of the runs, which take turns. Ratio is that over the empty shell's.
#>
param([Parameter(Mandatory)] [string] $DataFolder, [int] $RunCount = 5)

$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Peers.ps1"

$small = (Get-Simulation $DataFolder --pulses 128 --channels 8) -replace "'", "''"
$import = "Import-Module '$((Resolve-Path "$PSScriptRoot/../../PulseStates.psd1").Path -replace "'", "''")'"
$timing = "Import-PulseArchive -LiteralPath '$small/data' -Template '$small/template.std' | Measure-PulseToa"
$works = [ordered]@{
    'An empty shell'            = '$null'
    'Import-Module'             = $import
    'Import-Module and one TOA' = "$import; `$null = $timing"
}

$best = @{}
foreach ($run in 1..$RunCount) {
    foreach ($work in $works.Keys) {
        $clock = [Diagnostics.Stopwatch]::StartNew()
        $null = dotnet (Join-Path $PSHOME 'pwsh.dll') -NoProfile -NonInteractive -Command $works[$work]
        if ($LASTEXITCODE) { throw "A shell failed on: $($works[$work])" }
        $best[$work] = [Math]::Min($clock.Elapsed.TotalSeconds, $best[$work] ?? [double]::MaxValue)
    }
}

foreach ($work in $works.Keys) {
    [pscustomobject]@{ Work = $work; Seconds = $best[$work]; Ratio = $best[$work] / $best['An empty shell'] }
}
