param([string] $OutputFolder, [switch] $Pause, [switch] $Open)

& "$PSScriptRoot/support/Invoke-Lesson.ps1" @PSBoundParameters -Title '1. What is a single pulse?' -Step @(
    'A pulsar sweeps its beam over us once in each rotation. Cut the signal at every rotation and you have single
    pulses: rows of intensity in phase bins. These are simulated, and modelled on PSR J2145-0750.'
    {
        $observation = New-PulseSimulation -PulseCount 1000 -ChannelCount 1
        $observation
    }
    'No two are alike. Each has its own height, width and phase, which is called jitter, and the noise of the receiver
    lies on top.'
    { $observation | Export-PulsePlot 01-stack.png }
    'Their mean settles to a shape that is the same at every epoch. Here are the means of 1, 10, 100 and 1,000 pulses.
    The signal to noise ratio grows as the square root of their number.'
    {
        $means = 1, 10, 100, 1000 | ForEach-Object {
            New-PulseSimulation $_ -ChannelCount 1 | Get-PulseProfile
        }
        $means
        $means | Export-PulsePlot 01-means.png
    }
    'Whatever Export-PulsePlot draws in a file, Show-PulsePlot draws at the prompt.'
    { $means[-1] | Show-PulsePlot -Width 78 -Height 14 }
    'Conventional timing slides a template along that mean, and so treats all pulses alike. The next lessons treat them
    by kind.'
) -Try 'draw the stack with -Emission Nulling, ModeChanging or Drifting. Could you tell from the mean profile alone?'
