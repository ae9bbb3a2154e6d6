#Requires -Version 7.6
<#
.SYNOPSIS
Builds PulseStates, then tests, shows, packs or installs it.

.PARAMETER Task
Build      compiles the module, precompiles it for this machine and writes its help;
           then Import-Module ./PulseStates.psd1 works.
Test       runs the xunit and Pester tests.
Demo       times a simulated campaign and writes its report in out/demo.
Docs       writes docs/cmdlets.md again from the cmdlets' doc comments.
Package    writes out/PulseStates.<version>.nupkg, precompiled for every platform.
Install    installs the module for the current user.
Fuzz       feeds damaged files to every reader.
Benchmark  times the module beside its peers.

.PARAMETER MutationCount
For Fuzz: how many damaged files each test tries.

.PARAMETER Argument
For Benchmark: the arguments that tests/Benchmarks/Invoke-Benchmark.ps1 is given.

.EXAMPLE
dotnet dnx PowerShell ./build.ps1 -Task Demo
#>
[CmdletBinding(PositionalBinding = $false)]
param(
    [Parameter(Position = 0)]
    [ValidateSet('Build', 'Test', 'Demo', 'Docs', 'Package', 'Install', 'Fuzz', 'Benchmark')]
    [string] $Task = 'Build',

    [ValidateRange(1, [int]::MaxValue)]
    [int] $MutationCount = 20000,

    [Parameter(ValueFromRemainingArguments)]
    [string[]] $Argument = @()
)

$ErrorActionPreference = 'Stop'
if ($Argument -and $Task -ne 'Benchmark') { throw "The $Task task does not take '$Argument'." }
. "$PSScriptRoot/src/Build/Process.ps1"
. "$PSScriptRoot/src/Build/Precompile.ps1"
. "$PSScriptRoot/src/Build/Testing.ps1"

$project = $Task -in 'Test', 'Fuzz' ? 'PulseStates.sln' : 'src/PulseStates'
Invoke-Dotnet build "$PSScriptRoot/$project" --nologo --verbosity quiet
Invoke-Precompiler "$PSScriptRoot/bin" ($Task -eq 'Package' ? $Platforms : (Get-HostPlatform))
Invoke-Script "$PSScriptRoot/src/Build/Export-Help.ps1"

switch ($Task) {
    Test { Write-TestTotal (Invoke-AllSuite) }
    Fuzz { Write-TestTotal (Invoke-MutationSuite $MutationCount) }
    Demo { Invoke-Script "$PSScriptRoot/examples/Demo.ps1" -OutputFolder "$PSScriptRoot/out/demo" }
    Docs { Invoke-Script "$PSScriptRoot/src/Build/Export-Help.ps1" -MarkdownPath "$PSScriptRoot/docs/cmdlets.md" }
    Package { Invoke-Script "$PSScriptRoot/src/Build/New-Package.ps1" -Destination "$PSScriptRoot/out" }
    Install { Invoke-Script "$PSScriptRoot/src/Build/New-Package.ps1" -Destination "$PSScriptRoot/out" -Install }
    Benchmark { Invoke-Script "$PSScriptRoot/tests/Benchmarks/Invoke-Benchmark.ps1" @Argument }
}
