<#
.SYNOPSIS
Simulates a small campaign, runs one recipe on it, checks the arrival times against the truth, and names the report.
#>
param(
    [string] $OutputFolder = 'out/demo',
    [ValidateRange(12, 1000)] [int] $DayCount = 40,
    [ValidateRange(256, 100000)] [int] $PulseCount = 512
)

. "$PSScriptRoot/support/Common.ps1"
$folder = New-OutputFolder $OutputFolder

# A rerun of a recipe times only new days, and the demo is to show all of its work each time.
foreach ($own in "$folder/demo-days", "$folder/demo-results") {
    if ([IO.Directory]::Exists($own)) { [IO.Directory]::Delete($own, $true) }
}

Write-Host
Write-Text "1. $DayCount days of $PulseCount single pulses, written as dspsr writes them. One pulse in ten is bright and
    narrow. Each day has its own scintles and interference, and the true offset is zero."
$pulsar = @{ Emission = 'TwoState'; ChannelCount = 8; BinCount = 256; RfiFraction = 0.02; RowLayout = 'Streamed' }
$days = New-PulseSimulation @pulsar -DayCount $DayCount -PulseCount $PulseCount
$days | Export-PulseArchive "$folder/demo-days/"

Write-Text "2. The paper's method on the first day. Clustering lowers FormalError, which counts radiometer noise alone.
    Error is measured from the pulses and includes jitter. To lower that, the states must be learned on other data."
$days[0] |
    Invoke-ScintillationNormalization |
    Remove-Rfi |
    Get-PulseFeature |
    Invoke-PulseClustering -ClusterCount (2..5) |
    Measure-ClusterToa |
    Write-View

Write-Text '3. One recipe makes a template, trains a model, tests it on held-out days and times every day.'
$recipe = 'input: demo-days/*.ar', 'output: demo-results', 'train: true'
Set-Content -LiteralPath "$folder/recipe.yaml" -Value $recipe
Write-Host "$(($recipe -replace '^', '    ') -join "`n")`n"
$toas = Invoke-PulsePipeline "$folder/recipe.yaml" | Sort-Object Mjd
Write-Text (Import-PulseResult "$folder/demo-results" -ModelTest).Verdict
$toas | Show-PulsePlot -Width 78 -Height 22 | Write-Host
Write-Host

# A template made from the data has a phase of its own, so each kind of offset is the truth plus one constant.
function Measure-Miss([string] $Timing, [double[]] $Offset, [double[]] $Quoted) {
    [pscustomobject]@{
        Timing      = $Timing
        TrueScatter = ($Offset | Measure-Object -StandardDeviation).StandardDeviation
        QuotedError = ($Quoted | Measure-Object -Average).Average
    }
}

Write-Text '4. A simulation knows the truth. The scatter of the arrival times about it, and their errors, in µs:'
Write-Table @(
    Measure-Miss Conventional $toas.ConventionalOffset $toas.ConventionalError
    Measure-Miss State-weighted $toas.Offset $toas.Error
)

Write-Host "Arrival times: $(Join-Path $folder demo-results toas.tim)"
Write-Host "Report: $(Join-Path $folder demo-results campaign.html)"
