# Dot-sourced by every test file, in BeforeDiscovery and in BeforeAll.
$RepositoryRoot = (Resolve-Path "$PSScriptRoot/../..").Path
$Shared = $env:PULSESTATES_TEST_DATA ?? (Join-Path (Split-Path $RepositoryRoot) 'shared')
$HasShared = Test-Path -LiteralPath (Join-Path $Shared 'data')

# Under the .NET tool the process is dotnet, so a child shell is started through pwsh.dll.
$ShellCommand = @((Get-Command dotnet).Source, (Join-Path $PSHOME 'pwsh.dll'), '-NoProfile', '-NonInteractive')

# Tests reach only the Slurm that .ci/with-slurm starts, never the cluster of whoever runs them.
$HasSlurm = [bool]$env:PULSESTATES_TEST_SLURM_CONF
$env:SLURM_CONF = $HasSlurm ? $env:PULSESTATES_TEST_SLURM_CONF : '/dev/null'

Import-Module (Join-Path $RepositoryRoot 'PulseStates.psd1')
