#Requires -Version 7.6
<#
.SYNOPSIS
Trains on 20 and on 200 days of make_campaign.py, each in a new process, and gives the time and the peak memory.
#>
param([Parameter(Mandatory)] [string] $DataFolder)

$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Peers.ps1"

$archives = (Get-Campaign $DataFolder '--epochs 300 --pulses 512 --seed 2') + '/data' -replace "'", "''"
foreach ($switches in '', '-Wideband') {
    $fewest = $null
    foreach ($count in 20, 200) {
        $run = Invoke-Cold "`$files = Get-ChildItem -LiteralPath '$archives' | Select-Object -First $count
            `$days = Import-PulseArchive -LiteralPath `$files | Remove-Rfi
            (Measure-Command { New-PulseStateModel -Observation `$days $switches }).TotalSeconds"
        $fewest ??= $run
        [pscustomobject]@{
            Training       = "$count days $switches"
            Seconds        = $run.Result
            PeakMB         = $run.PeakMB
            'Time ratio'   = $run.Result / $fewest.Result
            'Memory ratio' = [double]$run.PeakMB / $fewest.PeakMB
        }
    }
}
