#Requires -Version 7.6
<#
.SYNOPSIS
Scores the default cleaning recipe against the truth of make_observation.py.
#>
param([Parameter(Mandatory)] [string] $DataFolder)

$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Peers.ps1"
Import-Module "$PSScriptRoot/../../PulseStates.psd1"

# The values of a .npy file are its last bytes.
function Read-Values([string] $Path, [array] $Values) {
    $bytes = [IO.File]::ReadAllBytes($Path)
    [Buffer]::BlockCopy($bytes, $bytes.Length - [Buffer]::ByteLength($Values), $Values, 0, [Buffer]::ByteLength($Values))
}

$folder = Get-Simulation $DataFolder --pulses 8192 --channels 128 --streamed --scintillation --rfi
$mask = Import-PulseArchive "$folder/data" -Template "$folder/template.std" | Remove-Rfi | Get-RfiMask
$isHit, $energies = [byte[]]::new($mask.PulseCount * $mask.ChannelCount), [float[]]::new($mask.PulseCount)
Read-Values "$folder/rfi.npy" $isHit
Read-Values "$folder/energy.npy" $energies

function Measure-Flagged([string] $Cells, [int[]] $Pulses, [byte] $Truth) {
    $count = $flagged = 0
    foreach ($pulse in $Pulses) {
        for ($channel = 0; $channel -lt $mask.ChannelCount; $channel++) {
            if ($isHit[$pulse * $mask.ChannelCount + $channel] -eq $Truth) { $count++; $flagged += [int]$mask.IsFlagged($pulse, $channel) }
        }
    }
    [pscustomobject]@{ Cells = $Cells; Count = $count; 'Flagged (%)' = 100.0 * $flagged / $count }
}

$all = 0..($mask.PulseCount - 1)
Measure-Flagged 'With interference' $all 1
Measure-Flagged 'Clean' $all 0
Measure-Flagged 'Clean, in the brightest 1 % of pulses' ($all | Sort-Object { $energies[$_] } -Bottom ($all.Count / 100)) 0
