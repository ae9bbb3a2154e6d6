param([string] $OutputFolder, [switch] $Pause, [switch] $Open)

& "$PSScriptRoot/support/Invoke-Lesson.ps1" @PSBoundParameters -Title '9. State models: less scatter' -Step @(
    'A state model learns, on one long observation or on many days, which weights give the least true scatter.
    ScatterRatio is its scatter over that of conventional timing, on pulses that it was not trained on. If states do not
    pay, it falls back to simpler weights.'
    {
        $pulsar = @{ Emission = 'TwoState'; ChannelCount = 1 }
        $model = New-PulseSimulation 8000 @pulsar -Seed 100 |
            Get-PulseFeature | Invoke-PulseClustering | New-PulseStateModel
        $model
        $model | Export-PulsePlot 09-states.png -Kind ClusterProfiles
    }
    'The model is a JSON file. Keep it as you keep a template: it fixes the phase reference of every arrival time.'
    { $model | Export-PulseStateModel 09-model.json }
    'Now time 60 new days, whose true offset is 25 µs. Each result holds the state-weighted Offset and the conventional
    one. The first should scatter less.'
    {
        $toas = New-PulseSimulation 400 @pulsar -DayCount 60 -Shift 25 |
            Measure-ClusterToa -Model 09-model.json
        $toas | Measure-Object Offset, ConventionalOffset -AllStats |
            Format-Table Property, Average, StandardDeviation
        $toas | Export-PulsePlot 09-residuals.png
    }
    'The state-weighted mean is a little off the truth. A model, like a template, is made from a finite number of
    pulses, and so moves all its arrival times by one constant, which a timing fit absorbs. Its likely size in µs is
    known, and falls with more training.'
    { $model | Format-Table ReferenceError }
) -Try 'train on only 300 pulses, then on -Emission Steady. What Kind of model do you get, and why is that the right
    answer?'
