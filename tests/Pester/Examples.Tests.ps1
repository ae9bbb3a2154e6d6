BeforeDiscovery {
    $lessons = (Get-ChildItem -LiteralPath "$PSScriptRoot/../../examples" -Filter *.ps1).BaseName -match '^\d'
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
}

Describe 'The lessons' {
    BeforeAll { $said = @{} }

    It '<_> runs with no warning, shows a picture and ends with something to try' -ForEach $lessons {
        $said[$_.Substring(0, 2)] = $text = Get-Transcript $_ @{ OutputFolder = "$TestDrive/lessons" }
        $text | Should -Not -MatchExactly 'WARNING'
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
        [Math]::Abs($weighted[0] - 25) | Should -BeLessThan (3 * [double]::Hypot($reference, $weighted[1] /
            [Math]::Sqrt(60)))
        $weighted[1] | Should -BeLessThan $conventional[1]
    }

    It 'show what they say: only streamed rows that are read as streamed give the pulses that were sent' {
        $sent, $streamed, $aligned = 'Sent', 'Streamed', 'Aligned' |
            ForEach-Object { , (Read-Row $said['11'] $_)[0..4] }
        [Math]::Abs($streamed[2] - $sent[2]) | Should -BeLessThan 0.2
        $aligned[2] | Should -BeLessThan (0.9 * $sent[2])
    }

    It 'show what they say: lesson <lesson> has a bias that Error cannot see, and cures it' -ForEach @{ Lesson = '12' },
        @{ Lesson = '13' } {
        $offset, $quoted = 'Offset', 'Error' | ForEach-Object { , (Read-Row $said[$lesson] $_) }
        $offset[0][1] / $quoted[0][0] | Should -BeGreaterThan 2
        $offset[1][1] / $quoted[1][0] | Should -BeLessThan 1.4
        $offset[1][1] | Should -BeLessThan ($offset[0][1] / 2)
    }

    It 'show what they say: every day of the campaign is in its .tim file' {
        @(Get-Content "$TestDrive/lessons/14-toas.tim") -match ' 600\d\d\.\d{13}' | Should -HaveCount 12
    }
}

Describe 'The demo' {
    It 'shows error against k, beats conventional timing on the truth, and ends at the report of its campaign' {
        $text = Get-Transcript Demo @{ OutputFolder = "$TestDrive/demo"; DayCount = 20; PulseCount = 400 }
        [regex]::Matches($text, 'KMeans +(\d+)').ForEach{ $_.Groups[1].Value } | Should -Be (2..5)
        (Read-Row $text State-weighted)[0] | Should -BeLessThan (Read-Row $text Conventional)[0]
        [regex]::Match($text, 'Report: (.+campaign\.html)\s*$').Groups[1].Value | Should -Exist
    }
}

Describe 'The trial of the gain from training' {
    It 'finds that days scatter alike whether or not they were trained on' {
        $pulsar = @{ PulseCount = 64; BinCount = 64; SignalToNoise = 20 }
        $script = "$RepositoryRoot/examples/automation/Measure-TrainingGain.ps1"
        $trial = & $script -DayCount 8 -TrialCount 2 -Simulation $pulsar
        [Math]::Abs($trial.Ratio - 1) | Should -BeLessThan 0.2
        [Math]::Abs($trial.TrainedOverError - 1) | Should -BeLessThan 0.5
    }
}
