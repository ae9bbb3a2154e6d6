param([string] $OutputFolder, [switch] $Pause, [switch] $Open)

& "$PSScriptRoot/support/Invoke-Lesson.ps1" @PSBoundParameters -Title '11. A row is not always one rotation' -Step @(
    'Dispersion delays the bottom of this band by 1.7 rotations. If the delay is taken out before the signal is cut
    into rows, a row holds one rotation in every channel: it is aligned. But dspsr -s without -K cuts all channels at
    the same instant, and then the low channels of a row hold earlier rotations: it is streamed. We write such a file.'
    {
        $pulsar = @{ PulseCount = 400; Emission = 'TwoState'; SignalToNoise = 20 }
        New-PulseSimulation @pulsar -RowLayout Streamed |
            Export-PulseArchive 11-streamed.ar
        $observation = Import-PulseArchive 11-streamed.ar
        $observation | Format-Table Source, PulseCount, RowLayout
    }
    'No header keyword tells the two kinds apart, so Import-PulseArchive decides from the history and the first pulses.
    Let us also read the file wrongly, as a program does that turns each channel within its own row. That earns a
    warning, which we silence.'
    {
        $blended = Import-PulseArchive 11-streamed.ar -RowLayout Aligned `
            -WarningAction SilentlyContinue
        $blended, $observation | Export-PulsePlot 11-stacks.png
    }
    'The mean profile is the same either way, and so is a conventional arrival time. The single pulses are not: read
    as aligned, on the left, each bright pulse is shared out among neighboring rows. Here are the five highest
    amplitudes of the pulses that the pulsar sent, and of the two readings.'
    {
        $readings = [ordered]@{
            Sent     = New-PulseSimulation @pulsar -RowLayout Aligned
            Streamed = $observation
            Aligned  = $blended
        }
        $readings.GetEnumerator() | ForEach-Object {
            $features = $_.Value | Get-PulseFeature -WarningAction SilentlyContinue
            $highest = $features.Amplitude | Sort-Object -Descending -Top 5
            '{0,-9} {1:0.0} {2:0.0} {3:0.0} {4:0.0} {5:0.0}' -f @($_.Key; $highest)
        }
    }
    'States learned from blends do not carry over to other days, so a model would promise a gain and not give it.'
) -Try 'set DispersionMeasure to 0.5 in $pulsar, and then to 50. When does the layout stop mattering?'
