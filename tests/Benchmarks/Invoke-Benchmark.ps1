#Requires -Version 7.6
<#
.SYNOPSIS
Runs benchmarks, each beside its peer. ./build.ps1 -Task Benchmark passes its other arguments here.

.PARAMETER Name
Speed, Clustering and Memory by default. Rfi and Accuracy score results against a known truth, and Kernels runs BenchmarkDotNet.

.PARAMETER DataFolder
Where simulated files are made, and kept for the next run: 2.5 GB by default, and 5 GB more for Accuracy.
#>
[CmdletBinding(PositionalBinding = $false)]
param(
    [Parameter(ValueFromRemainingArguments)]
    [ValidateSet('Speed', 'Clustering', 'Memory', 'Rfi', 'Accuracy', 'Kernels')]
    [string[]] $Name = ('Speed', 'Clustering', 'Memory'),

    [string] $DataFolder = "$PSScriptRoot/../../out/benchmark"
)

$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Peers.ps1"
$DataFolder = (New-Item -ItemType Directory -Force $DataFolder).FullName

function Format-Figure([Parameter(ValueFromPipeline)] [psobject] $Row) {
    begin { $rows = @() }
    process { $rows += $Row }
    end {
        $columns = foreach ($column in $rows[0].psobject.Properties.Name) {
            $rows.Where({ $_.$column -is [double] }) ? @{ Expression = $column; FormatString = '0.000' } : $column
        }
        $rows | Format-Table $columns | Out-String -Width 180
    }
}

"$([Environment]::ProcessorCount) cores, $([Runtime.InteropServices.RuntimeInformation]::RuntimeIdentifier), AVX-512: $([Runtime.Intrinsics.Vector512]::IsHardwareAccelerated)"
switch ($Name) {
    Speed { & "$PSScriptRoot/Measure-Speed.ps1" $DataFolder | Format-Figure }
    Clustering { & "$PSScriptRoot/Measure-Clustering.ps1" -Observation (Get-Simulation $DataFolder --pulses 216704 --per-file 8192) | Format-Figure }
    Memory { & "$PSScriptRoot/Measure-Memory.ps1" | Format-Figure }
    Rfi { & "$PSScriptRoot/Measure-Rfi.ps1" $DataFolder | Format-Figure }
    Accuracy { & "$PSScriptRoot/Measure-Accuracy.ps1" $DataFolder | Format-Figure }
    Kernels {
        dotnet run --project "$PSScriptRoot/Kernels" --configuration Release -- --filter '*'
        if ($LASTEXITCODE) { throw 'The kernel benchmarks failed.' }
    }
}
