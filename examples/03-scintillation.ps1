param([string] $OutputFolder, [switch] $Pause, [switch] $Open)

& "$PSScriptRoot/support/Invoke-Lesson.ps1" @PSBoundParameters -Title '3. Scintillation' -Step @(
    'Gas between the stars makes a pulsar twinkle: it brightens and fades over minutes and megahertz. The dynamic
    spectrum is its brightness in cells of time and frequency. We simulate a slow pulsar, so that few pulses fill an
    hour.'
    {
        $observation = New-PulseSimulation -PulseCount 3000 -ChannelCount 16 `
            -Period 1.2 -ScintillationIndex 1 -Emission Steady -SignalToNoise 30
        $normalized = $observation |
            Invoke-ScintillationNormalization -TimeCellCount 50 -SubbandCount 8
        $normalized | Get-DynamicSpectrum | Export-PulsePlot 03-spectrum.png
    }
    'This pulsar sends the same pulse every time, yet the amplitudes that we receive vary. Sorted by brightness, the
    pulses would tell of the gas and not of the pulsar. Dividing each by its cell takes that out, and leaves mostly
    noise.'
    {
        $observation, $normalized | Get-PulseFeature | ForEach-Object {
            $_.Amplitude | Measure-Object -Average -StandardDeviation
        } | Format-Table Average, StandardDeviation
    }
    'The first row is as observed and the second normalized. Faint cells get little weight when the band is averaged, so
    the division does not blow up their noise.'
) -Try 'use -TimeCellCount 2, then 1500. Too few cells leave the twinkling in. What do too many take out of a pulsar
    that jitters?'
