BeforeDiscovery {
    $lessons = (Get-ChildItem -LiteralPath "$PSScriptRoot/../../examples" -Filter *.ps1).BaseName -match '^\d'
    $experiments = (Get-ChildItem -LiteralPath "$PSScriptRoot/../../examples/experiments").BaseName
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    # What a script prints, with its warnings.
    function Get-Transcript([string] $Name, [hashtable] $Argument = @{}) {
        & "$RepositoryRoot/examples/$Name.ps1" @Argument *>&1 | Out-String
    }

    # The numbers in each printed row that starts with a word.
    function Read-Row([string] $Text, [string] $Word) {
        [regex]::Matches($Text, "(?m)^$Word +([-\d].*)").ForEach{ , [double[]](-split $_.Groups[1].Value) }
    }

    # Runs an experiment, checks that it drew its picture, and gives its table.
    function Invoke-Experiment([string] $Name, [hashtable] $Argument) {
        $folder = "$TestDrive/$(New-Guid) [a]"
        $null = Get-Transcript "experiments/$Name" ($Argument + @{ OutputFolder = $folder })
        (Get-ChildItem -LiteralPath $folder -Filter *.png).Length | Should -BeGreaterThan 10000
        Import-Csv -LiteralPath (Get-ChildItem -LiteralPath $folder -Filter *.csv)
    }
}

Describe 'The lessons' {
    BeforeAll { $said = @{} }

    It '<_> runs with no warning, shows a picture and ends with something to try' -ForEach $lessons {
        $said[$_.Substring(0, 2)] = $text = Get-Transcript $_ @{ OutputFolder = "$TestDrive/lessons" }
        $text | Should -Not -Match 'WARNING'
        $text | Should -Match '(?s)Look at .+Try it: '
        [regex]::Matches($text, 'Look at (.+\.png)').ForEach{ $_.Groups[1].Value | Should -Exist }
    }

    It 'show what they say: normalizing steadies the amplitudes' {
        $spreads = [regex]::Matches($said['03'], '(?m)^ +[\d.]+ +([\d.]+)').ForEach{ [double]$_.Groups[1].Value }
        $spreads[1] | Should -BeLessThan ($spreads[0] / 3)
    }

    It 'show what they say: only the measured error keeps its promise' {
        $offset, $formal, $measured = 'Offset', 'FormalError', 'Error' | ForEach-Object { , (Read-Row $said['08'] $_) }
        $offset[0][1] / $formal[0][0] | Should -BeGreaterThan 3
        [Math]::Abs($offset[0][1] / $measured[0][0] - 1) | Should -BeLessThan 0.25
        $formal[1][0] | Should -BeLessThan $formal[0][0]
        $offset[1][1] | Should -BeGreaterThan $offset[0][1]
    }

    It 'show what they say: a model finds the true offset with less scatter' {
        $weighted, $conventional = 'Offset', 'ConventionalOffset' | ForEach-Object { Read-Row $said['09'] $_ }
        $reference = [double][regex]::Match($said['09'], 'ReferenceError\s+-+\s+(\S+)').Groups[1].Value
        [Math]::Abs($weighted[0] - 25) | Should -BeLessThan (3 * [double]::Hypot($reference, $weighted[1] / [Math]::Sqrt(60)))
        $weighted[1] | Should -BeLessThan $conventional[1]
    }
}

Describe 'The demo' {
    It 'prints error against k, beats conventional timing on the truth, and names its report' {
        $text = Get-Transcript Demo @{ OutputFolder = "$TestDrive/demo"; PulseCount = 4000; EpochCount = 20 }
        [regex]::Matches($text, 'KMeans +(\d+)').ForEach{ $_.Groups[1].Value } | Should -Be (2..17)
        (Read-Row $text State-weighted)[1] | Should -BeLessThan (Read-Row $text Conventional)[1]
        [regex]::Match($text, 'Report: (.+html)').Groups[1].Value | Should -Exist
    }
}

Describe 'The experiments' {
    It '<_> runs on files' -ForEach $experiments {
        if (-not (Test-Path "$TestDrive/mine.ar")) { New-PulseSimulation -PulseCount 300 -ChannelCount 4 -BinCount 128 | Export-PulseArchive "$TestDrive/mine.ar" }
        $counts = (Get-Command "$RepositoryRoot/examples/experiments/$_.ps1").Parameters.ClusterCount ? @{ ClusterCount = 2, 3 } : @{}
        @(Invoke-Experiment $_ ($counts + @{ Path = "$TestDrive/mine.ar" })).Count | Should -BeGreaterThan 1
    }

    It 'compare all four algorithms' {
        (Invoke-Experiment Compare-Algorithm @{ PulseCount = 1000; ClusterCount = 2, 5 }).Algorithm | Sort-Object | Should -Be Dbscan, KMeans, MeanShift, Optics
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

    It 'find the bright pulses early, at 31.25 µs to the bin' {
        $brightest = (Invoke-Experiment Measure-PositionByAmplitude @{ PulseCount = 2000 })[-1]
        [double]$brightest.LaterBins | Should -BeLessThan -2
        [Math]::Round($brightest.LaterMicroseconds / $brightest.LaterBins, 6) | Should -Be 31.25
    }

    It 'find the exact errors of the appendix by timing' {
        foreach ($row in (Invoke-Experiment Compare-TwoState @{ PulseCount = 2000 }).Where{ $_.Pulses -notmatch 'approximate' }) {
            [Math]::Abs($row.Appendix / $row.Timed - 1) | Should -BeLessThan 0.05
        }
    }

    It 'refuse files that hold two observations' {
        60000, 60001 | ForEach-Object { New-PulseSimulation -PulseCount 8 -ChannelCount 1 -StartMjd $_ } | Export-PulseArchive "$TestDrive/nights/"
        { Invoke-Experiment Compare-Algorithm @{ Path = "$TestDrive/nights" } } | Should -Throw '*holds 2*'
    }
}
