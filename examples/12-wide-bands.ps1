param([string] $OutputFolder, [switch] $Pause, [switch] $Open)

& "$PSScriptRoot/support/Invoke-Lesson.ps1" @PSBoundParameters -Title '12. Wide bands' -Step @(
    'Across a wide band the profile changes shape, and from day to day both the scintles and the dispersion measure
    change. Here are 24 such days, whose true offset is zero. They need a portrait: a template for every frequency. A
    simulation comes with the exact one; for real data New-PulseTemplate makes it, as here from eight days.'
    {
        $pulsar = @{
            PulseCount = 64; ChannelCount = 16; BinCount = 256; Emission = 'Steady'
            Bandwidth = 400; ProfileEvolution = 1.5; ScintillationIndex = 1
            DispersionMeasureRms = 0.002; SignalToNoise = 60
        }
        $days = New-PulseSimulation @pulsar -DayCount 24
        $portrait = New-PulseSimulation @pulsar -DayCount 8 -Seed 2 |
            New-PulseTemplate
        $portrait | Export-PulsePlot 12-portrait.png
    }
    'Averaging the band gives most weight to wherever the scintles happen to be, with the shape and the dispersion delay
    of that frequency. The offsets then scatter by many times their Error, which cannot see what is constant all day.
    A warning says so, which we silence.'
    {
        $averaged = $days | Measure-PulseToa -WarningAction SilentlyContinue
        $averaged | Measure-Object Offset, Error -AllStats |
            Format-Table Property, Average, StandardDeviation
    }
    '-Wideband fits each sub-band to its own part of the portrait, with one phase and one DM for all. Each arrival time
    is given at the frequency where it is uncorrelated with the DM, so we take out the true delay there to judge it.'
    {
        $wideband = $days | Measure-PulseToa -Wideband
        0..23 | ForEach-Object {
            $toa, $truth = $wideband[$_], $days[$_].Truth
            $sweep = 4.149e9 * ([Math]::Pow($toa.Frequency, -2) - 1 / 820 / 820)
            [pscustomobject]@{
                Offset  = $toa.Offset - $sweep * ($truth.DispersionMeasure - 9)
                Error   = $toa.Error
                DmMiss  = 1e3 * ($toa.DispersionMeasure - $truth.DispersionMeasure)
                DmError = 1e3 * $toa.DispersionMeasureError
            }
        } | Measure-Object Offset, Error, DmMiss, DmError -AllStats |
            Format-Table Property, Average, StandardDeviation
        $wideband | Export-PulsePlot 12-measures.png -Kind DispersionMeasures
    }
    'Now the scatter is the error, and the DM, here in thousandths of a pc/cm³, comes with it. Export-PulseToa writes
    both for PINT.'
) -Try 'set DispersionMeasureRms to 0, and then ScintillationIndex too. Which of the two does the band average need?'
