# What the experiments share. Dot-source it.

. "$PSScriptRoot/Common.ps1"

# The paper's S/N is each pulse's highest sample over its off-pulse rms, averaged over the pulses. Jitter and noise
# peaks raise that above New-PulseSimulation's -SignalToNoise, which is the peak of the mean pulse. These settings give
# the paper's 4.97 at 820 MHz, and its 3.89 at L band with that experiment's interference.
$PaperBrightness = @{ At820 = 2.7; AtLBand = 1.91 }

# The paper leaves out clfd's third feature, the peak-to-peak range, so as not to flag bright pulses.
$PaperClfdFeature = 'Std', 'LfAmp'

# The observation in the user's files or, with none, a simulation with these settings, as bright as the paper's pulses.
function Get-Observation([string[]] $Path, [string] $Template, [hashtable] $Simulation) {
    if (-not $Path) {
        if ($Template) { throw '-Template goes with -Path: a simulation has its own.' }
        $Simulation.SignalToNoise ??= $PaperBrightness.At820
        return New-PulseSimulation @Simulation
    }
    $options = $Template ? @{ Template = $Template } : @{}
    $found = @(Import-PulseArchive $Path @options)
    if ($found.Count -ne 1) { throw "An experiment takes one observation, but '$Path' holds $($found.Count)." }
    $found[0]
}

# The paper's mean single-pulse S/N, with the off-pulse rms taken from about a hundred of the pulses.
function Measure-PulseSignalToNoise([PulseStates.PulseFeatureSet] $Features) {
    $window = $Features.Windows.OffPulse
    $offPulse = ($window.Start..($window.Start + $window.Length - 1)).ForEach{ $_ % $Features.Windows.BinCount }
    $stride = [Math]::Max(1, [int]($Features.PulseCount / 100))
    $noise = for ($pulse = 0; $pulse -lt $Features.PulseCount; $pulse += $stride) {
        if ($Features.Status[$pulse] -eq 'Flagged') { continue }
        ($Features.GetPulse($pulse)[$offPulse] | Measure-Object -StandardDeviation).StandardDeviation
    }
    [Linq.Enumerable]::Average((Get-Amplitude $Features)) / (Get-Median $noise)
}

# The amplitudes of the pulses that have one, in rising order.
function Get-Amplitude([PulseStates.PulseFeatureSet] $Features) {
    $sorted = $Features.Amplitude.Clone()
    [Array]::Sort($sorted)

    # Flagged pulses have NaN, which sorts first.
    , [double[]] $sorted[$Features.FlaggedCount..($sorted.Count - 1)]
}

# A clustering whose last cluster is the brightest pulses.
function Split-ByAmplitude {
    param([Parameter(ValueFromPipeline)] [PulseStates.PulseFeatureSet] $Features, [double] $BrightPercent)

    $amplitudes = Get-Amplitude $Features
    $least = $amplitudes[-[Math]::Ceiling($amplitudes.Count * $BrightPercent / 100)]
    $labels = foreach ($amplitude in $Features.Amplitude) { $amplitude -ge $least ? 1 : 0 }
    $Features | Invoke-PulseClustering -Label $labels
}

# One row for the results of a sweep over k, with a first column that names it.
function Measure-Sweep([string] $Column, [object] $Value, [object[]] $Toa) {
    $best = $Toa | Sort-Object { [double]::IsNaN($_.FormalError) }, FormalError -Top 1
    [pscustomobject]@{
        $Column     = $Value
        Unclustered = $best.UnclusteredFormalError
        Median      = Get-Median $Toa.FormalError
        Least       = $best.FormalError
        AtK         = $best.ClusterCount
        Measured    = $best.Error
    }
}

# Prints the rows, writes them in full as <name>.csv, and draws the objects as <name>.png.
function Save-Result {
    param(
        [string] $Folder, [string] $Name, [string] $Caption, [object[]] $Row, [object[]] $Draw,
        [hashtable] $Plot = @{}, [int] $Digits = 3
    )

    $stem = Join-Path (New-OutputFolder $Folder) $Name
    Write-Host
    Write-Text $Caption
    Write-Table $Row $Digits
    $Row | Export-Csv -LiteralPath "$stem.csv"
    $Draw | Export-PulsePlot "$stem.png" -Force @Plot
    Write-Host "Wrote $stem.csv and $stem.png"
}
