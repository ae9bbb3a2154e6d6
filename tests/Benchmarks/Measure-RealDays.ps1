#Requires -Version 7.6
<#
.SYNOPSIS
Trains on every other day of real pulsars, and times pieces of the days left out, both with the model and without.

.PARAMETER Set
Folders of days as real_trial.py takes them, by name in ../shared/days or by path, each with the pulses in a piece.
#>
param(
    [Parameter(Mandatory)] [string] $DataFolder,
    [Collections.IDictionary] $Set = [ordered]@{ 'B0950+08' = 100; 'J1453-6413' = 64; 'B1112+50' = 50 }
)

$ErrorActionPreference = 'Stop'
$WarningPreference = 'SilentlyContinue'
$ProgressPreference = 'SilentlyContinue'
. "$PSScriptRoot/Peers.ps1"
Import-Module "$PSScriptRoot/../../PulseStates.psd1"

function Import-Part([string] $Fold, [string] $Part, [double] $Period) {
    Import-PulseArchive "$Fold/$Part" -Template "$Fold/template.npy" -Period $Period | Remove-Rfi
}

function Export-Offset([object[]] $Toa, [string] $Path) {
    $name = @{ Name = 'Name'; Expression = { Split-Path $_.Name -LeafBase } }
    $Toa | Select-Object $name, Offset, Error | Export-Csv $Path
}

function Invoke-Fold([string] $Fold, [double] $Period) {
    $model = New-PulseStateModel -Observation (Import-Part $Fold train $Period)
    $pieces = Import-Part $Fold test $Period
    $toas = $pieces | Measure-ClusterToa -Model $model
    Export-Offset $toas "$Fold/model.csv"
    Export-Offset ($pieces | Measure-PulseToa) "$Fold/plain.csv"
    [pscustomobject]@{ Model = $model; Warned = @($toas | Where-Object Warnings).Count }
}

foreach ($name in $Set.Keys) {
    $days = (Test-Path -LiteralPath $name) ? $name : "$Shared/days/$name"
    $trial = Join-Path $DataFolder "trial-$(Split-Path $days -Leaf)"
    $period = [double](Invoke-Peer real_trial.py make $days $trial --piece $Set[$name])
    $folds = 'A', 'B' | ForEach-Object { Invoke-Fold "$trial/$_" $period }
    $score = (Invoke-Peer real_trial.py score $trial) -replace ' ', "`n" | ConvertFrom-StringData
    [pscustomobject]@{
        Pulsar          = Split-Path $days -Leaf
        Kinds           = $folds.Model.Kind -join ', '
        Promised        = ($folds.Model.ScatterRatio | Measure-Object -Average).Average
        Measured        = "$($score.ratio) ± $($score.ratio_error)"
        'Over Error'    = $score.model_over_quoted
        'Conventional'  = $score.plain_over_quoted
        Slope           = $score.model_slope
        Warned          = "$(($folds.Warned | Measure-Object -Sum).Sum) of $($score.pieces)"
    }
}
