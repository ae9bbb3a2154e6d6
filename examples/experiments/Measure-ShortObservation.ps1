<#
.SYNOPSIS
Drops the faintest pulses from short pieces of an observation: does the rest time better than all of them?

.PARAMETER PieceLength
The pulses in a piece. The paper expects a gain at about 1,000, and none in a long observation.
#>
param(
    [string[]] $Path,
    [string] $Template,
    [int] $PulseCount = 60000,
    [int[]] $PieceLength = (1000, 20000),
    [string] $OutputFolder = 'out/experiments'
)

. "$PSScriptRoot/../support/Experiment.ps1"

$observation = Get-Observation $Path $Template @{ PulseCount = $PulseCount; ChannelCount = 8 } |
    Invoke-ScintillationNormalization | Remove-Rfi

# One row for each piece and each part dropped. Offsets are from the template, in µs.
function Measure-Piece([Parameter(ValueFromPipeline)] [PulseStates.PulseFeatureSet] $Features) {
    process {
        foreach ($percent in 10, 25, 50, 75) {
            $toa = $Features | Split-ByAmplitude -BrightPercent (100 - $percent) | Measure-ClusterToa
            $kept = $toa.Clusters[-1]
            [pscustomobject]@{
                Dropped     = $percent
                FormalRatio = $kept.FormalError / $toa.UnclusteredFormalError
                AllOffset   = $toa.Offset
                KeptOffset  = $toa.Offset + $kept.Shift
                Kept        = $kept
            }
        }
    }
}

function Get-Scatter([double[]] $Value) { ($Value | Measure-Object -StandardDeviation).StandardDeviation }

$rows = foreach ($length in $PieceLength.Where{ $_ -le $observation.PulseCount }) {
    $pieces = @($observation | Split-PulseObservation -PulseCount $length).Where{ $_.PulseCount -eq $length }
    $results = $pieces | Get-PulseFeature | Measure-Piece

    # A scatter needs many pieces, all timed against one template.
    $hasScatter = $pieces.Count -ge 10 -and $observation.Template
    foreach ($group in ($results | Group-Object Dropped).ForEach{ , $_.Group }) {
        $ratio = $hasScatter ? (Get-Scatter $group.KeptOffset) / (Get-Scatter $group.AllOffset) : [double]::NaN
        [pscustomobject]@{
            PieceLength  = $length
            PieceCount   = $pieces.Count
            Dropped      = $group[0].Dropped
            FormalRatio  = Get-Median $group.FormalRatio
            ScatterRatio = $ratio
        }
    }
}
if (-not $rows) { throw "The observation has $($observation.PulseCount) pulses, fewer than any -PieceLength." }

$caption = 'Dropped is in percent. The ratios are those of the kept pulses to all: the median formal error,
    and the scatter between pieces.'
Save-Result $OutputFolder short-observations $caption $rows $results[0..3].Kept.GetProfile()
