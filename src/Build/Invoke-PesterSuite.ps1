<#
.SYNOPSIS
Runs files of tests/Pester and writes each one's counts as JSON. Several of these shells share the files between them.

.PARAMETER ResultFolder
Empty at the start. The shell that first creates <file>.json in it runs that file.
#>
param([Parameter(Mandatory)] [string] $Pester, [Parameter(Mandatory)] [string] $ResultFolder)

Import-Module $Pester -ErrorAction Stop
Set-Location -LiteralPath "$PSScriptRoot/../.."
$ProgressPreference = 'SilentlyContinue'

# These start first, so that no shell is left with a long file when the others have finished.
$slowest = '^(Slurm|Pipeline|Campaign\w*|Examples|Experiments|Help|Live|Package)\.'
$files = Get-ChildItem tests/Pester -Filter *.Tests.ps1 | Sort-Object { $_.Name -notmatch $slowest }, Name

foreach ($file in $files) {
    $resultPath = Join-Path $ResultFolder "$($file.BaseName).json"
    try { [IO.File]::Open($resultPath, 'CreateNew').Dispose() }
    catch [IO.IOException] { continue }

    $run = Invoke-Pester -Path "tests/Pester/$($file.Name)" -PassThru
    @{
        Passed  = $run.PassedCount
        # A file or block that cannot start has failed, although it may hold no failed test.
        Failed  = [Math]::Max($run.FailedCount, $run.FailedBlocksCount + $run.FailedContainersCount)
        Skipped = $run.SkippedCount + $run.InconclusiveCount + $run.NotRunCount
    } | ConvertTo-Json | Set-Content -LiteralPath $resultPath
}
exit 0
