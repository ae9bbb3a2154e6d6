param([string] $OutputFolder, [switch] $Pause, [switch] $Open)

& "$PSScriptRoot/support/Invoke-Lesson.ps1" @PSBoundParameters -Title '2. Files, templates and an arrival time' -Step @(
    'A telescope writes an observation as many files. We make four in PSRFITS, of a pulsar whose pulses come 40 µs late,
    and a smooth template from a longer observation with no such delay.'
    {
        $part = 0
        New-PulseSimulation -PulseCount 1024 -ChannelCount 8 -Shift 40 |
            Split-PulseObservation -PulseCount 256 |
            ForEach-Object { $_ | Export-PulseArchive "02-part$((++$part)).ar" }
        New-PulseSimulation -PulseCount 20000 -ChannelCount 1 -Seed 2 |
            New-PulseTemplate | Export-PulseArchive 02-template.std
    }
    'Import-PulseArchive reads headers only, and joins files that follow each other into one observation. An hour of
    single pulses is tens of gigabytes, so samples are read when a command needs them, and never all at once.'
    {
        $observation = Import-PulseArchive 02-part*.ar -Template 02-template.std
        $observation
    }
    'Low frequencies arrive later, by an amount that the dispersion measure gives. Measure-PulseToa takes that delay
    out, averages the pulses and fits the template. Offset is how much later than the template they come: 40 µs, within
    the error.'
    {
        $toa = $observation | Measure-PulseToa
        $toa
        $toa | Export-PulsePlot 02-profile.png
    }
    'Mjd is the arrival time at the telescope. Export-PulseToa writes it for tempo2 and PINT.'
    {
        $toa | Export-PulseToa 02-toas.tim
        Get-Content 02-toas.tim
    }
) -Try 'import the files with -DispersionMeasure 0 and draw the profile. Where did the pulse go?'
