# What the experiments share. Dot-source it.

. "$PSScriptRoot/Common.ps1"

# The observation in the user's files or, with none, a simulation with these settings.
function Get-Observation([string[]] $Path, [string] $Template, [hashtable] $Simulation) {
    if (-not $Path) {
        if ($Template) { throw '-Template goes with -Path: a simulation has its own.' }
        return New-PulseSimulation @Simulation
    }
    $options = $Template ? @{ Template = $Template } : @{}
    $found = @(Import-PulseArchive $Path @options)
    if ($found.Count -ne 1) { throw "An experiment takes one observation, but '$Path' holds $($found.Count)." }
    $found[0]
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
function Save-Result([string] $Folder, [string] $Name, [string] $Caption, [object[]] $Row, [object[]] $Draw, [hashtable] $Plot = @{}, [int] $Digits = 3) {
    $stem = Join-Path (New-OutputFolder $Folder) $Name
    Write-Host
    Write-Text $Caption
    Write-Table $Row $Digits
    $Row | Export-Csv -LiteralPath "$stem.csv"
    $Draw | Export-PulsePlot "$stem.png" -Force @Plot
    Write-Host "Wrote $stem.csv and $stem.png"
}
