param([string] $OutputFolder, [switch] $Pause, [switch] $Open)

& "$PSScriptRoot/support/Invoke-Lesson.ps1" @PSBoundParameters -Title '4. Radio interference' -Step @(
    'Transmitters on Earth are far brighter than a pulsar. A mean of many pulses dilutes a burst, but in one pulse it
    looks like the brightest of the hour. Here about a fifth of the cells, each one pulse in one channel, hold
    interference.'
    {
        $dirty = New-PulseSimulation 1024 -RfiFraction 0.2 -DispersionMeasure 1
        $clean = $dirty | Remove-Rfi
        $mask = $clean | Get-RfiMask
        $mask
        $mask | Export-PulsePlot 04-mask.png
    }
    'Three cleaners ran. MeerGuard finds cells whose noise stands out, PazMedian odd channels, and Broadband bursts that
    reach all frequencies at once, as nothing from a pulsar does. Compare the pulses before and after.'
    { $dirty, $clean | Export-PulsePlot 04-stacks.png }
    'The original programs also judge the bins that hold the pulse, and take a bright pulse for interference. Those are
    the pulses that time best, so our cleaners leave those bins out. This bright pulsar has no interference at all:
    first ours, then the original.'
    {
        $bright = New-PulseSimulation 512 -Emission TwoState -SignalToNoise 50
        $bright | Remove-Rfi Clfd | Get-RfiMask
        $bright | Remove-Rfi Clfd -IncludeOnPulse | Get-RfiMask
    }
) -Try 'run each of MeerGuard, Clfd, ZapMinMax, PazMedian and Broadband alone on $dirty, and draw the masks. What does
    each miss?'
