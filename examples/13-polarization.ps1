param([string] $OutputFolder, [switch] $Pause, [switch] $Open)

& "$PSScriptRoot/support/Invoke-Lesson.ps1" @PSBoundParameters -Title '13. Polarization' -Step @(
    'Pulsars are strongly polarized, and the position angle swings through the pulse. This is the usual picture: total,
    linear and circular power under the angle.'
    {
        $pulsar = @{
            PulseCount = 192; ChannelCount = 4; BinCount = 256; Emission = 'Steady'
            Polarization = $true; SignalToNoise = 20
        }
        New-PulseSimulation @pulsar | Get-PulseProfile -Polarization |
            Export-PulsePlot 13-polarization.png
    }
    'A receiver has two feeds, whose gains are never quite equal. Some polarized power then leaks into total intensity,
    and lifts one side of the pulse more than the other. Here gain and feed angle differ on each of 24 days, whose true
    offset is zero. Every pulse of a day is bent alike, so Error cannot see it.'
    {
        $days = New-PulseSimulation @pulsar -DayCount 24 `
            -DifferentialGainRms 0.08 -FeedAngleRms 30
        $intensity = $days | Measure-PulseToa -WarningAction SilentlyContinue
        $intensity | Measure-Object Offset, Error -AllStats |
            Format-Table Property, Average, StandardDeviation
    }
    '-Polarization fits the response of the receiver along with the phase, to a template that has all four Stokes
    parameters. The pulsar is its own calibrator.'
    {
        $matrix = $days | Measure-PulseToa -Polarization
        $matrix | Measure-Object Offset, Error -AllStats |
            Format-Table Property, Average, StandardDeviation
        $matrix | Export-PulsePlot 13-residuals.png
    }
    'The scatter is back to the error. A simulation has an exact template; for real data New-PulseTemplate makes one,
    and brings uncalibrated days to one response before it sums them.'
) -Try 'draw $days[0] and $days[1] with Get-PulseProfile -Polarization. Then take away -FeedAngleRms: why is the bias
    smaller?'
