<#
.SYNOPSIS
Times the brightest pulses alone, beside all pulses as one and beside bright and faint weighted together.
#>
param([string[]] $Path, [string] $Template, [int] $PulseCount = 20000, [string] $OutputFolder = 'out/experiments')

. "$PSScriptRoot/../support/Experiment.ps1"

$features = Get-Observation $Path $Template @{ PulseCount = $PulseCount } | Invoke-ScintillationNormalization |
    Remove-Rfi | Get-PulseFeature

$toas = foreach ($percent in 1, 2, 5, 10, 20, 50, 80) {
    $features | Split-ByAmplitude -BrightPercent $percent | Measure-ClusterToa | Add-Member Percent $percent -PassThru
}

$rows = foreach ($toa in $toas) {
    $bright = $toa.Clusters[-1]
    [pscustomobject]@{
        Percent    = $toa.Percent
        PulseCount = $bright.PulseCount
        BrightOnly = $bright.FormalError
        AllAsOne   = $toa.UnclusteredFormalError
        Weighted   = $toa.FormalError
        Shift      = $bright.Shift
    }
}
$profiles = $toas.ForEach{ $_.Clusters[-1].GetProfile() }
$caption = 'Formal errors in µs. Shift is how much later the brightest pulses come than all, in µs.'
Save-Result $OutputFolder bright-pulses $caption $rows $profiles
