# Dot-sourced by the benchmarks: the peers and the simulator in ../shared, run with Debian's Python.
$Shared = $env:PULSESTATES_TEST_DATA ?? (Join-Path $PSScriptRoot '../../../shared')
if (-not (Test-Path -LiteralPath "$Shared/tools")) { throw 'The benchmarks need ../shared or PULSESTATES_TEST_DATA.' }

function Invoke-Peer([string] $Script) {
    /usr/bin/python3 "$Shared/tools/$Script" @args
    if ($LASTEXITCODE) { throw "$Script failed with exit code $LASTEXITCODE." }
}

# Gives the folder of a simulation, which is made the first time that it is asked for.
function Get-Simulation([string] $DataFolder) {
    $folder = Join-Path $DataFolder ($args -join '_' -replace '--')
    if (-not (Test-Path -LiteralPath "$folder/truth.json")) { Invoke-Peer make_observation.py $folder @args }
    $folder
}

# The same for make_campaign.py.
function Get-Campaign([string] $DataFolder, [string] $Arguments) {
    $folder = Join-Path $DataFolder ("campaign $Arguments" -replace '--' -replace ' ', '_')
    if (-not (Test-Path -LiteralPath "$folder/truth.json")) { Invoke-Peer make_campaign.py $folder (-split $Arguments) }
    $folder
}

# Runs commands in a new shell with the module loaded. Gives the whole process's seconds and peak memory, and what it wrote.
function Invoke-Cold([string] $Commands) {
    $module = (Resolve-Path "$PSScriptRoot/../../PulseStates.psd1").Path -replace "'", "''"
    $script = "`$ErrorActionPreference = 'Stop'; `$WarningPreference = `$ProgressPreference = 'SilentlyContinue'; Import-Module '$module'
        `$result = & { $Commands }
        @{ Result = `$result; PeakMB = [int]((Get-Process -Id `$PID).PeakWorkingSet64 / 1MB) } | ConvertTo-Json"
    $clock = [Diagnostics.Stopwatch]::StartNew()
    $encoded = [Convert]::ToBase64String([Text.Encoding]::Unicode.GetBytes($script))
    $figures = dotnet (Join-Path $PSHOME 'pwsh.dll') -NoProfile -NonInteractive -OutputFormat Text -EncodedCommand $encoded | ConvertFrom-Json -AsHashtable
    if ($LASTEXITCODE) { throw "A shell failed on: $Commands" }
    $figures + @{ Seconds = $clock.Elapsed.TotalSeconds }
}
