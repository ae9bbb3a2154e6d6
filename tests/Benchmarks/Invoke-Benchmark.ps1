#Requires -Version 7.6
<#
.SYNOPSIS
Runs benchmarks, each beside its peer. ./build.ps1 -Task Benchmark passes its other arguments here.

.PARAMETER Name
Each name runs Measure-<Name>.ps1 in this folder; Speed, Clustering and Memory by default.
A benchmark writes rows of figures, and is given -DataFolder if it has that parameter.

.PARAMETER DataFolder
Where simulated files are made, and kept for the next run: 2.5 GB by default, and 5 GB more for Accuracy.
#>
[CmdletBinding(PositionalBinding = $false)]
param(
    [Parameter(ValueFromRemainingArguments)]
    [string[]] $Name = ('Speed', 'Clustering', 'Memory'),

    [string] $DataFolder = "$PSScriptRoot/../../out/benchmark"
)

$ErrorActionPreference = 'Stop'
$known = (Get-ChildItem -LiteralPath $PSScriptRoot -Filter 'Measure-*.ps1').BaseName -replace '^Measure-'
$unknown = $Name.Where{ $_ -notin $known }
if ($unknown) { throw "There is no benchmark named $($unknown -join ', '). Choose from: $($known -join ', ')." }
$DataFolder = (New-Item -ItemType Directory -Force $DataFolder).FullName

function Format-Figure([Parameter(ValueFromPipeline)] [psobject] $Row) {
    begin { $rows = @() }
    process { $rows += $Row }
    end {
        if (-not $rows) { return }
        $columns = foreach ($column in $rows[0].psobject.Properties.Name) {
            $rows.Where({ $_.$column -is [double] }) ? @{ Expression = $column; FormatString = '0.000' } : $column
        }
        $rows | Format-Table $columns | Out-String -Width 180
    }
}

$platform = [Runtime.InteropServices.RuntimeInformation]::RuntimeIdentifier
"$([Environment]::ProcessorCount) cores, $platform, AVX-512: $([Runtime.Intrinsics.Vector512]::IsHardwareAccelerated)"
foreach ($benchmark in $Name) {
    # The name as the file spells it, for file systems that mind the case.
    $script = Join-Path $PSScriptRoot "Measure-$($known -eq $benchmark).ps1"
    $takesData = (Get-Command ([WildcardPattern]::Escape($script))).Parameters.ContainsKey('DataFolder')
    $options = $takesData ? @{ DataFolder = $DataFolder } : @{}
    & $script @options | Format-Figure
}
