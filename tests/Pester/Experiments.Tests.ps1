BeforeDiscovery {
    $experiments = (Get-ChildItem -LiteralPath "$PSScriptRoot/../../examples/experiments").BaseName
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    # Runs an experiment, checks that it drew its picture, and gives its table. What it printed is in $said.
    function Invoke-Experiment([string] $Name, [hashtable] $Argument) {
        $folder = "$TestDrive/$(New-Guid) [a]"
        $script:said = & "$RepositoryRoot/examples/experiments/$Name.ps1" @Argument -OutputFolder $folder *>&1 |
            Out-String
        (Get-ChildItem -LiteralPath $folder -Filter *.png).Length | Should -BeGreaterThan 10000
        Import-Csv -LiteralPath (Get-ChildItem -LiteralPath $folder -Filter *.csv)
    }
}

Describe 'The experiments' {
    It '<_> runs on files' -ForEach $experiments {
        if (-not (Test-Path "$TestDrive/mine.ar")) {
            New-PulseSimulation -PulseCount 300 -ChannelCount 4 -BinCount 128 | Export-PulseArchive "$TestDrive/mine.ar"
        }
        $settings = @{ Path = "$TestDrive/mine.ar" }
        $parameters = (Get-Command "$RepositoryRoot/examples/experiments/$_.ps1").Parameters
        if ($parameters.ClusterCount) { $settings.ClusterCount = 2, 3 }
        if ($parameters.PieceLength) { $settings.PieceLength = 150 }
        @(Invoke-Experiment $_ $settings).Count | Should -BeGreaterThan 1
    }

    It 'compare all four algorithms, on pulses of the S/N that the paper gives' {
        (Invoke-Experiment Compare-Algorithm @{ PulseCount = 1000; ClusterCount = 2, 5 }).Algorithm | Sort-Object |
            Should -Be Dbscan, KMeans, MeanShift, Optics
        [Math]::Abs([regex]::Match($said, 'S/N\s+is\s+(\d\.\d+)').Groups[1].Value / 4.971 - 1) | Should -BeLessThan 0.15
    }

    It 'rank the RFI recipes by their median' {
        $medians = [double[]](Invoke-Experiment Compare-RfiRecipe @{ PulseCount = 256; ClusterCount = 2, 3, 4 }).Median
        $medians.Count | Should -Be 9
        $medians | Should -Be ($medians | Sort-Object)
    }

    It 'find that noise of 2 times the rms makes the error √5 times as large' {
        $rows = Invoke-Experiment Compare-NoiseLevel @{ PulseCount = 1000; ClusterCount = 3; NoModel = $true }
        [double[]]$rows.Factor | Should -Be (0..8).ForEach{ $_ / 2 }
        [Math]::Abs($rows[4].Unclustered / $rows[0].Unclustered / [Math]::Sqrt(5) - 1) | Should -BeLessThan 0.15
    }

    It 'find that clustering lowers the formal error at L band' {
        $row = Invoke-Experiment Measure-LBand @{ PulseCount = 600; ClusterCount = 7 }
        $row.FormalError / $row.UnclusteredFormalError | Should -BeLessThan 0.95
    }

    It 'time as many bright pulses as they say, and lose nothing by weighting in the rest' {
        foreach ($row in Invoke-Experiment Measure-BrightPulse @{ PulseCount = 2000 }) {
            [Math]::Abs($row.PulseCount - 20 * $row.Percent) | Should -BeLessThan 5
            $row.Weighted / $row.BrightOnly | Should -BeLessThan 1
        }
    }

    It 'find that dropping the faintest pulses lowers the formal error, and that dropping most raises the scatter' {
        $rows = Invoke-Experiment Measure-ShortObservation @{ PulseCount = 4000; PieceLength = 250 }
        [double]$rows[0].FormalRatio | Should -BeLessThan 1
        [double]$rows[-1].ScatterRatio | Should -BeGreaterThan 1
    }

    It 'find the bright pulses early, at 31.25 µs to the bin' {
        $brightest = (Invoke-Experiment Measure-PositionByAmplitude @{ PulseCount = 2000 })[-1]
        [double]$brightest.LaterBins | Should -BeLessThan -2
        [Math]::Round($brightest.LaterMicroseconds / $brightest.LaterBins, 6) | Should -Be 31.25
    }

    It 'find the exact errors of the appendix by timing' {
        foreach ($row in (Invoke-Experiment Compare-TwoState @{ PulseCount = 2000 }).Where{
            $_.Pulses -notmatch 'approximate'
        }) {
            [Math]::Abs($row.Appendix / $row.Timed - 1) | Should -BeLessThan 0.05
        }
    }

    It 'refuse files that hold two observations' {
        60000, 60001 | ForEach-Object { New-PulseSimulation -PulseCount 8 -ChannelCount 1 -StartMjd $_ } |
            Export-PulseArchive "$TestDrive/nights/"
        { Invoke-Experiment Compare-Algorithm @{ Path = "$TestDrive/nights" } } | Should -Throw '*holds 2*'
    }
}
