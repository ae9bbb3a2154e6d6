#Requires -Version 7.6
<#
.SYNOPSIS
Follows a folder of 128-pulse files through a model and a checkpoint, and shows how memory and the checkpoint grow.

.DESCRIPTION
The last row's Distance is how far the running offset lies from that of the finished files, in units of its error.
#>
[CmdletBinding()]
param([int] $PulseCount = 216704, [int] $ChannelCount = 4)

$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
. "$PSScriptRoot/../Pester/Common.ps1"

$folder = [IO.Directory]::CreateTempSubdirectory('pulsestates-').FullName
try {
    $model = New-PulseSimulation -PulseCount 8000 -ChannelCount 1 -Seed 2 | Get-PulseFeature | Invoke-PulseClustering | New-PulseStateModel
    New-PulseSimulation -PulseCount $PulseCount -ChannelCount $ChannelCount -RfiFraction 0.02 | Export-PulseArchive "$folder/data/" -PulsesPerFile 128

    $clock = [Diagnostics.Stopwatch]::StartNew()
    function Get-Row([PulseStates.ClusterToa] $Toa) {
        [pscustomobject]@{
            Pulses       = $Toa.PulseCount
            Seconds      = [Math]::Round($clock.Elapsed.TotalSeconds, 1)
            HeapMB       = [Math]::Round([GC]::GetTotalMemory($true) / 1MB, 1)
            WorkingSetMB = [int]([Environment]::WorkingSet / 1MB)
            CheckpointMB = [Math]::Round((Get-Item "$folder/live.json").Length / 1MB, 2)
            Distance     = $null
        }
    }

    $next = $PulseCount / 5
    Import-PulseArchive "$folder/data" -Wait -IdleTimeout 0 | Invoke-ScintillationNormalization | Remove-Rfi | Measure-ClusterToa -Model $model |
        Merge-ClusterToa -Checkpoint "$folder/live.json" | ForEach-Object {
            $last = $_
            if ($last.PulseCount -ge $next -and $next -lt $PulseCount) { Get-Row $last; $next += $PulseCount / 5 }
        }
    $row = Get-Row $last
    $whole = Import-PulseArchive "$folder/data" | Invoke-ScintillationNormalization | Remove-Rfi | Measure-ClusterToa -Model $model
    $row.Distance = [Math]::Round([Math]::Abs($last.Offset - $whole.Offset) / $whole.Error, 3)
    $row
}
finally { Remove-Item -LiteralPath $folder -Recurse -Force }
