# Runs tests/Pester and writes the counts as JSON.
param([Parameter(Mandatory)] [string] $Pester, [Parameter(Mandatory)] [string] $ResultPath)

Import-Module $Pester -ErrorAction Stop
Set-Location -LiteralPath "$PSScriptRoot/../.."
$ProgressPreference = 'SilentlyContinue'
$run = Invoke-Pester -Path tests/Pester -PassThru
@{
    Suite   = 'Pester'
    Passed  = $run.PassedCount
    # A file or block that cannot start has failed, although it may hold no failed test.
    Failed  = [Math]::Max($run.FailedCount, $run.FailedBlocksCount + $run.FailedContainersCount)
    Skipped = $run.SkippedCount + $run.InconclusiveCount + $run.NotRunCount
} | ConvertTo-Json | Set-Content -LiteralPath $ResultPath
exit 0
