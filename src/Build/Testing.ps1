# Runs the test suites. Each gives one object with its counts, and Write-TestTotal adds them up.

$TestProject = "$PSScriptRoot/../../tests/PulseStates.Tests"
$ResultFolder = [IO.Path]::GetFullPath("$PSScriptRoot/../../out/test-results")

function New-ResultPath([string] $Name) {
    $path = Join-Path ([IO.Directory]::CreateDirectory($ResultFolder)) $Name
    [IO.File]::Delete($path)
    $path
}

function Invoke-Xunit([string] $Suite, [string] $Category, [hashtable] $Environment = @{}) {
    $trx = New-ResultPath "$($Suite -replace '\W+', '-').trx"
    $options = @(
        if ($Category) { '--filter', "Category=$Category" }
        foreach ($name in $Environment.Keys) { '--environment', "$name=$($Environment[$name])" }
    )
    dotnet test $TestProject --no-build --nologo --results-directory $ResultFolder --logger "trx;LogFileName=$(Split-Path $trx -Leaf)" @options | Out-Host
    $broken = $LASTEXITCODE -ne 0
    $outcomes = @(if ([IO.File]::Exists($trx)) { ([xml][IO.File]::ReadAllText($trx)).TestRun.Results.UnitTestResult.outcome })
    [pscustomobject]@{
        Suite   = $Suite
        Passed  = @($outcomes -eq 'Passed').Count
        # A test host that crashes reports no failed test.
        Failed  = [Math]::Max(@($outcomes -eq 'Failed').Count, [int]$broken)
        Skipped = @($outcomes -eq 'NotExecuted').Count
    }
}

function Invoke-PesterSuite {
    $packages = Invoke-Dotnet msbuild $TestProject '-getProperty:NuGetPackageRoot'
    $version = ([xml][IO.File]::ReadAllText("$TestProject/PulseStates.Tests.csproj")).SelectSingleNode('//PackageDownload[@Include="Pester"]').Version.Trim('[]')
    $json = New-ResultPath 'pester.json'
    Invoke-Script "$PSScriptRoot/Invoke-PesterSuite.ps1" -Pester (Join-Path $packages "pester/$version/tools/Pester.psd1") -ResultPath $json | Out-Host
    Get-Content -LiteralPath $json -Raw | ConvertFrom-Json
}

function Write-TestTotal([object[]] $Result) {
    $Result | Format-Table | Out-String -Width 80 | Write-Host
    $passed, $failed, $skipped = 'Passed', 'Failed', 'Skipped' | ForEach-Object { [int]($Result | Measure-Object $_ -Sum).Sum }
    $empty = $Result | Where-Object { $_.Passed + $_.Failed + $_.Skipped -eq 0 }
    $refused = $skipped -and $env:PULSESTATES_FAIL_ON_SKIP
    if ($empty) { Write-Host "No test ran in: $($empty.Suite -join '; ')." }
    if ($skipped) { Write-Host "Skipped tests need ../shared (or PULSESTATES_TEST_DATA), Python's science packages, fitsverify or Slurm." }
    if ($refused) { Write-Host 'PULSESTATES_FAIL_ON_SKIP is set, so a skipped test fails the run.' }
    Write-Host "$passed passed, $failed failed, $skipped skipped"
    if ($failed -or $empty -or $refused) { exit 1 }
}
