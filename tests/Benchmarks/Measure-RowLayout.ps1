#Requires -Version 7.6
<#
.SYNOPSIS
Holds streamed rows against aligned ones: each pulse's energy against the truth, and a model's trial on 600 epochs.

.DESCRIPTION
The trial's files take 3 GB for each layout at 600 epochs, and are kept for the next run.
#>
param([Parameter(Mandatory)] [string] $DataFolder, [int] $EpochCount = 600, [string[]] $Layout = ('Streamed', 'Aligned'))

$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
. "$PSScriptRoot/Peers.ps1"
Import-Module "$PSScriptRoot/../../PulseStates.psd1"

function New-Row([string] $Layout, [string] $Figure, [double] $Value) {
    [pscustomobject]@{ Rows = $Layout; Figure = $Figure; Value = $Value }
}

# A table under another name is as good as none.
function Copy-WithoutHistory([string] $Folder) {
    $copy = (New-Item -ItemType Directory -Force "$Folder/no-history").FullName
    foreach ($file in Get-ChildItem -LiteralPath "$Folder/data") {
        $text = [IO.File]::ReadAllText($file.FullName, [Text.Encoding]::Latin1).Replace("'HISTORY '", "'UNUSED  '")
        [IO.File]::WriteAllText("$copy/$($file.Name)", $text, [Text.Encoding]::Latin1)
    }
    $copy
}

function Measure-Correlation([string] $Folder, [string] $Archives, [string] $RowLayout = 'Auto') {
    $features = Import-PulseArchive -LiteralPath $Archives -Template "$Folder/template.std" -RowLayout $RowLayout |
        Invoke-ScintillationNormalization | Get-PulseFeature
    $bytes, $truth = [IO.File]::ReadAllBytes("$Folder/energy.npy"), [float[]]::new($features.PulseCount)
    [Buffer]::BlockCopy($bytes, $bytes.Length - 4 * $truth.Length, $truth, 0, 4 * $truth.Length)
    $energy = $features.Energy
    $whole = (0..($truth.Length - 1)).Where{ -not [double]::IsNaN($energy[$_]) }
    $x = $energy[$whole] | Measure-Object -Average -StandardDeviation
    $y = $truth[$whole] | Measure-Object -Average -StandardDeviation
    $products = $whole.ForEach{ ($energy[$_] - $x.Average) * ($truth[$_] - $y.Average) } | Measure-Object -Sum
    $products.Sum / ($whole.Count - 1) / $x.StandardDeviation / $y.StandardDeviation
}

function Import-Simulation([string] $Folder) {
    Import-PulseArchive -LiteralPath "$Folder/data" -Template "$Folder/template.std" | Invoke-ScintillationNormalization
}

foreach ($name in $Layout) {
    $options = @('--scintillation') + ($name -eq 'Streamed' ? @('--streamed') : @())
    $folder = Get-Simulation $DataFolder --pulses 8192 --channels 32 @options
    New-Row $name 'Energy against the truth' (Measure-Correlation $folder "$folder/data")
    New-Row $name 'The same with no HISTORY' (Measure-Correlation $folder (Copy-WithoutHistory $folder))
    $wrong = $name -eq 'Streamed' ? 'Aligned' : 'Streamed'
    New-Row $name "The same read as $wrong" (Measure-Correlation $folder "$folder/data" $wrong)
    if (-not $EpochCount) { continue }

    $training = Get-Simulation $DataFolder --pulses 30720 --channels 8 @options
    $model = Import-Simulation $training | Get-PulseFeature | Invoke-PulseClustering | New-PulseStateModel
    $test = Get-Simulation $DataFolder --epochs $EpochCount --pulses 512 --per-file 512 --channels 8 --seed 2 --shift-rms 30e-6 @options
    $epochs = Import-Simulation $test
    $epochs | Measure-PulseToa | Export-PulseToa "$test/plain.tim" -Force
    $epochs | Measure-ClusterToa -Model $model | Export-PulseToa "$test/model.tim" -Force
    $plain, $modelled = Invoke-Peer score_toas.py "$test/truth.json" "$test/plain.tim" "$test/model.tim" |
        ForEach-Object { -split $_ -match '^\w+=' -join "`n" | ConvertFrom-StringData }
    New-Row $name "The model's ScatterRatio" $model.ScatterRatio
    New-Row $name 'Its true ratio' $modelled.ratio
    New-Row $name 'Its mean offset from conventional timing, µs' ([double]$modelled.offset_us - [double]$plain.offset_us)
    New-Row $name 'Its scatter over Error' $modelled.scatter_over_quoted
    New-Row $name 'Conventional timing against the truth, µs' $plain.offset_us
    New-Row $name 'Its scatter over Error' $plain.scatter_over_quoted
}
