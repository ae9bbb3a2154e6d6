param([string] $OutputFolder, [switch] $Pause, [switch] $Open)

& "$PSScriptRoot/support/Invoke-Lesson.ps1" @PSBoundParameters -Title '8. Formal error is not scatter' -Step @(
    'An error is a promise: time the pulsar again, and the results will scatter by this much. A simulation lets us check
    it. Here are 60 days whose true offset is zero.'
    {
        $days = New-PulseSimulation 400 -ChannelCount 1 -DayCount 60
        $toas = $days | Measure-PulseToa
        $toas | Measure-Object Offset, FormalError, Error -AllStats |
            Format-Table Property, Average, StandardDeviation
        $toas | Export-PulsePlot 08-residuals.png
    }
    'The standard deviation of Offset is several times the average FormalError. The formal error counts the noise of the
    receiver alone, but the pulses themselves wander, and that is most of the scatter. Error is measured from how the
    pulses of one day differ, so it keeps the promise.'
    'Do the 1/σ² weights of the last lesson lower the scatter as they lower the formal error? Templates made from the
    pulses that they time give an offset of zero by construction, so we fix them on other data first.'
    {
        $model = New-PulseSimulation 8000 -ChannelCount 1 -Seed 100 |
            Get-PulseFeature | Invoke-PulseClustering | New-PulseStateModel
        $weighted = $days | Measure-ClusterToa -Model $model -Weighting Paper
        $weighted | Measure-Object Offset, FormalError, Error -AllStats |
            Format-Table Property, Average, StandardDeviation
        $weighted | Export-PulsePlot 08-paper-weights.png
    }
    'The formal error fell, and the scatter rose. Judge a method by its scatter. These weights rest the answer on a few
    bright pulses, which have little noise but jitter like the others.'
) -Try 'repeat the first block with -Emission Steady, which has no jitter. Then with -SignalToNoise 50: does a larger
    telescope help?'
