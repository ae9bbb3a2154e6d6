#Requires -Version 7.6
<#
.SYNOPSIS
Takes 8-bit filterbanks to features, beside archives with as many samples.

.DESCRIPTION
Each figure is the best of three new processes, and PeakMB is the largest. A ratio is the time for each sample over the
archives'. The files take 4 GB and are kept; the long filterbank is made for one run and deleted.
#>
param(
    [Parameter(Mandatory)] [string] $DataFolder,

    # The size of the long filterbank; 0 leaves it out.
    [int] $LongGiB = 10
)

$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Peers.ps1"

$fast = @{ Name = '128 channels, 16 ms'; Channels = 128; SampleTime = 20.48e-6; Period = 783.8125 * 20.48e-6; DM = 9 }
$slow = @{ Name = '1,024 channels, 0.25 s'; Channels = 1024; SampleTime = 64e-6; Period = 0.25; DM = 60 }

function Get-Filterbank([hashtable] $Setup, [int] $GiB) {
    $file = Join-Path $DataFolder "search-$($Setup.Channels)-$GiB.fil"
    if (-not (Test-Path -LiteralPath $file)) {
        $numbers = $GiB, $Setup.Channels, $Setup.SampleTime, $Setup.Period, $Setup.DM | ForEach-Object { "$_" }
        /usr/bin/python3 "$PSScriptRoot/make_filterbank.py" "$file.part" @numbers
        if ($LASTEXITCODE) { throw 'make_filterbank.py failed.' }
        Move-Item -LiteralPath "$file.part" $file
    }
    $file
}

function Measure-Feature([string] $Path, [string] $Options, [int] $Runs = 3) {
    $job = "Import-PulseArchive -LiteralPath '$($Path -replace "'", "''")' $Options |
        Invoke-ScintillationNormalization | Remove-Rfi | Get-PulseFeature"
    $timed = "@{ Seconds = (Measure-Command { $job }).TotalSeconds; Cpu = [Environment]::CpuUsage.TotalTime.TotalSeconds }"
    $all = 1..$Runs | ForEach-Object { Invoke-Cold $timed }
    @{
        Seconds = ($all.Result.Seconds | Measure-Object -Minimum).Minimum
        Cpu     = ($all.Result.Cpu | Measure-Object -Minimum).Minimum
        PeakMB  = [int] ($all.PeakMB | Measure-Object -Maximum).Maximum
    }
}

function Get-Row([string] $Work, [hashtable] $Run, [int] $GiB) {
    [pscustomobject]@{
        Work       = $Work
        Seconds    = $Run.Seconds
        Ratio      = $Run.Seconds / $GiB / $archives.Seconds
        CpuSeconds = $Run.Cpu
        CpuRatio   = $Run.Cpu / $GiB / $archives.Cpu
        PeakMB     = $Run.PeakMB
    }
}

function Measure-Filterbank([hashtable] $Setup, [int] $GiB, [int] $Runs = 3) {
    $run = Measure-Feature (Get-Filterbank $Setup $GiB) "-Period $($Setup.Period) -DispersionMeasure $($Setup.DM)" $Runs
    Get-Row "$GiB GiB, $($Setup.Name)" $run $GiB
}

# 16,384 pulses of 128 channels and 512 bins are as many samples as 1 GiB of bytes.
$archives = Measure-Feature "$(Get-Simulation $DataFolder --pulses 16384 --channels 128)/data"
Get-Row 'Archives' $archives 1
Measure-Filterbank $fast 1
Measure-Filterbank $slow 1
if ($LongGiB -gt 1) {
    foreach ($setup in $fast, $slow) {
        try { Measure-Filterbank $setup $LongGiB -Runs 1 }
        finally { Remove-Item -Path (Join-Path $DataFolder "search-$($setup.Channels)-$LongGiB.fil*") }
    }
}
