param([string] $OutputFolder, [switch] $Pause, [switch] $Open)

& "$PSScriptRoot/support/Invoke-Lesson.ps1" @PSBoundParameters -Title '5. Four numbers for each pulse' -Step @(
    'To sort pulses we describe each by a few numbers. The template says where to measure them: a main window about the
    highest peak, a window for each component, and the bins off the pulse for baseline and noise.'
    {
        $observation = New-PulseSimulation -PulseCount 5000 -ChannelCount 1
        $windows = $observation | Get-PulseWindow
        $windows
        $windows | Export-PulsePlot 05-windows.png
    }
    'Amplitude is the highest sample in the main window. A Gaussian fitted there gives width and position. Energy is the
    sum over the component windows. These are the five brightest pulses, and the fit to the first.'
    {
        $brightest = $observation | Get-PulseFeature -PerPulse |
            Sort-Object Amplitude -Descending -Top 5
        $brightest
        $brightest[0] | Export-PulsePlot 05-fit.png
    }
    'Compare them with the medians of all pulses: the bright ones are narrower, and come earlier. The real pulsar does
    the same.'
    {
        $features = $observation | Get-PulseFeature
        $features
        $features | Export-PulsePlot 05-ridge.png -Kind Ridge
    }
) -Try 'simulate with -SignalToNoise 1 and draw the features with -Kind Pairs. What does a Gaussian fit when it finds no
    pulse?'
