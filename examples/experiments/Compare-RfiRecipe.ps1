<#
.SYNOPSIS
The formal error against the number of K-means clusters for each set of cleaners, ranked by its median.
#>
param(
    [string[]] $Path,
    [string] $Template,
    [int] $PulseCount = 8192,
    [int[]] $ClusterCount = 2..17,
    [string] $OutputFolder = 'out/experiments'
)

. "$PSScriptRoot/../support/Experiment.ps1"

$observation = Get-Observation $Path $Template @{ PulseCount = $PulseCount; ChannelCount = 128; RfiFraction = 0.05 } |
    Invoke-ScintillationNormalization
$recipes = 'None', 'MeerGuard', 'Clfd', 'ZapMinMax', 'RfiClean', 'PazMedian + PazMow',
    'MeerGuard + PazMedian', 'MeerGuard + Clfd + PazMedian', 'MeerGuard + PazMedian + Broadband'

$toas = foreach ($recipe in $recipes) {
    $settings = $recipe -match 'Clfd' ? @{ ClfdFeature = $PaperClfdFeature } : @{}
    $cleaned = $recipe -eq 'None' ? $observation : ($observation | Remove-Rfi -Method ($recipe -split ' \+ ') @settings)
    $cleaned | Get-PulseFeature | Invoke-PulseClustering -ClusterCount $ClusterCount | Measure-ClusterToa |
        Add-Member Recipe $recipe -PassThru
}

$rows = $toas | Group-Object Recipe | ForEach-Object { Measure-Sweep Recipe $_.Name $_.Group } | Sort-Object Median
$caption = 'Formal errors over k, and the measured error, in µs. The lowest median is first.'
Save-Result $OutputFolder rfi-recipes $caption $rows $toas @{ GroupBy = 'Recipe' }
