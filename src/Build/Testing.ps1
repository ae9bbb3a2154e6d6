# Runs the test suites side by side. Each gives one object with its counts, and Write-TestTotal adds them up.

$RepositoryRoot = [IO.Path]::GetFullPath("$PSScriptRoot/../..")
$TestProject = Join-Path $RepositoryRoot 'tests/PulseStates.Tests'
$TestAssembly = Join-Path $RepositoryRoot 'out/build/bin/PulseStates.Tests/release/PulseStates.Tests.dll'
$ResultFolder = Join-Path $RepositoryRoot 'out/test-results'

# The tests start many short processes, which share few cores. These settings spare them compiling and spinning.
$TestEnvironment = @{
    DOTNET_TieredPGO                           = 0
    DOTNET_EnableWriteXorExecute               = 0
    DOTNET_ThreadPool_UnfairSemaphoreSpinLimit = 0
    OPENBLAS_NUM_THREADS                       = 1
    POWERSHELL_TELEMETRY_OPTOUT                = 1
}

function Clear-TestResult {
    if ([IO.Directory]::Exists($ResultFolder)) { [IO.Directory]::Delete($ResultFolder, $true) }
    $null = [IO.Directory]::CreateDirectory($ResultFolder)
}

function Start-Xunit([string] $Suite, [string] $Category, [hashtable] $Environment = @{}) {
    $trxName = "$($Suite -replace '\W+', '-').trx"
    $command = @(
        'dotnet', 'test', $TestAssembly, '--nologo', '--results-directory', $ResultFolder
        '--logger', "trx;LogFileName=$trxName"
        if ($Category) { '--filter', "Category=$Category" }
        foreach ($name in $Environment.Keys) { '--environment', "$name=$($Environment[$name])" }
    )
    @{ Suite = $Suite; Trx = Join-Path $ResultFolder $trxName; Program = Start-Program $command $TestEnvironment }
}

function Wait-Xunit([hashtable] $Run) {
    $exitCode = Wait-Program $Run.Program
    $report = [IO.File]::Exists($Run.Trx) ? [xml][IO.File]::ReadAllText($Run.Trx) : $null
    $outcomes = @($report.TestRun.Results.UnitTestResult.outcome)
    [pscustomobject]@{
        Suite   = $Run.Suite
        Passed  = @($outcomes -eq 'Passed').Count
        # A test host that crashes reports no failed test.
        Failed  = [Math]::Max(@($outcomes -eq 'Failed').Count, [int]($exitCode -ne 0))
        Skipped = @($outcomes -eq 'NotExecuted').Count
    }
}

# The manifest of the version that the test project restores.
function Find-Pester {
    $packages = Invoke-Dotnet msbuild $TestProject '-getProperty:NuGetPackageRoot'
    $project = [xml][IO.File]::ReadAllText("$TestProject/PulseStates.Tests.csproj")
    $version = $project.SelectSingleNode('//PackageDownload[@Include="Pester"]').Version.Trim('[]')
    Join-Path $packages "pester/$version/tools/Pester.psd1"
}

# One shell more than there are cores, since the tests of Slurm and of live timing mostly wait.
function Start-Pester {
    $shellCount = [Math]::Min([Environment]::ProcessorCount + 1, 6)
    $command = (Get-ShellCommand) + @("$PSScriptRoot/Invoke-PesterSuite.ps1", (Find-Pester), $ResultFolder)
    1..$shellCount | ForEach-Object { Start-Program $command $TestEnvironment }
}

function Wait-Pester([hashtable[]] $Shell) {
    $Shell | ForEach-Object { $null = Wait-Program $_ }
    $total = [pscustomobject]@{ Suite = 'Pester'; Passed = 0; Failed = 0; Skipped = 0 }
    foreach ($file in Get-ChildItem -LiteralPath "$RepositoryRoot/tests/Pester" -Filter *.Tests.ps1) {
        $resultPath = Join-Path $ResultFolder "$($file.BaseName).json"
        $counts = Get-Content -LiteralPath $resultPath -Raw -ErrorAction Ignore | ConvertFrom-Json
        if (-not $counts) {
            Write-Host "$($file.Name) did not run to its end."
            $counts = @{ Failed = 1 }
        }
        foreach ($outcome in 'Passed', 'Failed', 'Skipped') { $total.$outcome += $counts.$outcome }
    }
    $total
}

function Invoke-AllSuite {
    Clear-TestResult
    Write-Host 'Running the xunit and Pester tests side by side.'
    $library = Start-Xunit 'xunit'
    $shells = Start-Pester
    Wait-Xunit $library

    # The kernels again, as other processors would run them.
    Wait-Xunit (Start-Xunit 'xunit, no vectors' -Category Kernel -Environment @{ DOTNET_EnableHWIntrinsic = 0 })
    Wait-Xunit (Start-Xunit 'xunit, no AVX-512' -Category Kernel -Environment @{ DOTNET_EnableAVX512 = 0 })
    Wait-Pester $shells
}

function Invoke-MutationSuite([int] $MutationCount) {
    Clear-TestResult
    Wait-Xunit (Start-Xunit 'mutations' -Category Mutation -Environment @{ PULSESTATES_MUTATIONS = $MutationCount })
}

function Write-TestTotal([object[]] $Result) {
    $Result | Format-Table | Out-String -Width 80 | Write-Host
    $passed, $failed, $skipped = [int[]]($Result | Measure-Object Passed, Failed, Skipped -Sum).Sum
    $empty = $Result | Where-Object { $_.Passed + $_.Failed + $_.Skipped -eq 0 }
    $refused = $skipped -and $env:PULSESTATES_FAIL_ON_SKIP
    if ($empty) { Write-Host "No test ran in: $($empty.Suite -join '; ')." }
    if ($skipped) {
        Write-Host 'Skipped tests need ../shared (or PULSESTATES_TEST_DATA), SciPy, fitsverify, tmux or Slurm.'
    }
    if ($refused) { Write-Host 'PULSESTATES_FAIL_ON_SKIP is set, so a skipped test fails the run.' }
    Write-Host "$passed passed, $failed failed, $skipped skipped"
    if ($failed -or $empty -or $refused) { exit 1 }
}
