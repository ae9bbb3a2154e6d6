BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/Campaign.ps1"
    $WarningPreference = 'SilentlyContinue'

    function Set-Recipe([string[]] $Line) { Set-Content $recipe (@('input: data/*.ar', 'rfi: false') + $Line) }
    function Get-Hash([string] $Name) { (Get-FileHash "$folder/results/$Name").Hash }
}

# The tests follow one campaign through its life, so each starts where the one before ended.
Describe 'A recipe that trains' {
    BeforeAll {
        $folder = New-Campaign -NightCount 4
        $recipe = "$folder/campaign.yaml"
        Set-Recipe 'train: { clusterCount: 2 }'
        $toas = Invoke-PulsePipeline $recipe
    }

    It 'leaves a template, a model, the arrival times and one page' {
        (Get-ChildItem "$folder/results" -File).Name |
            Should -Be 'campaign.html', 'model.json', 'run.json', 'summary.csv', 'template.std', 'toas.tim'
        Get-TimLine $folder | Should -HaveCount 4
        (Get-Summary $folder).Role | Should -Be 'Training', 'Training', 'Test', 'Training'

        # Night n lies 10 n µs late, and the template's own zero is unknown.
        $residuals = 0..3 | ForEach-Object { $toas[$_].Offset - 10 * $_ } | Measure-Object -StandardDeviation
        $residuals.StandardDeviation | Should -BeLessThan (2.5 * $toas[0].Error)
    }

    It 'gives what the cmdlets give on its training days' {
        $days = Import-PulseArchive "$folder/data" -Template "$folder/results/template.std" |
            Invoke-ScintillationNormalization
        $model = New-PulseStateModel -Observation $days[0, 1, 3] -ClusterCount 2
        ($days | Measure-ClusterToa -Model $model).Mjd | Should -Be $toas.Mjd

        $test = Import-PulseResult $recipe -ModelTest
        $test.ModelId, $test.ObservationCount, $test.TrainingObservationCount | Should -Be $model.Id, 1, 0
        $test.ScatterRatio | Should -Be ($days[2] | Test-PulseStateModel -Model $model).ScatterRatio
    }

    It 'can test the shortest day that it holds out' {
        $day = New-PulseSimulation -PulseCount 96 -ChannelCount 4 -BinCount 128 -SignalToNoise 10 -Seed 9
        ($day | Test-PulseStateModel -Model "$folder/results/model.json").PieceCount | Should -Be 2
    }

    It 'gives its results back whole' {
        $stored = Import-PulseResult "$folder/results"
        $stored | ConvertTo-Json | Should -BeExactly ($toas | ConvertTo-Json)
        $stored | Export-PulseToa "$folder/stored.tim"
        Get-Content "$folder/stored.tim" | Should -BeExactly (Get-Content "$folder/results/toas.tim")
    }

    It 'has settings in its record that are the same recipe' {
        (Get-Content "$folder/results/run.json" -Raw | ConvertFrom-Json).settings | ConvertTo-Json -Depth 9 |
            Set-Content "$folder/again.yaml"
        $drawn = (Get-Item "$folder/results/campaign.html").LastWriteTimeUtc
        Invoke-PulsePipeline "$folder/again.yaml" | Should -BeNullOrEmpty
        (Get-Item "$folder/results/campaign.html").LastWriteTimeUtc | Should -Be $drawn
    }

    It 'resumes when it was killed before <_> was written' -ForEach 'template.std', 'model.json', 'test.json' {
        Set-Recipe 'train: { clusterCount: 2 }', 'report: false', "output: killed-$_"
        $stages = 'training.json', 'template.std', 'model.json', 'test.json'
        $kept = $stages[0..($stages.IndexOf($_) - 1)]
        $training = New-Item -ItemType Directory "$folder/killed-$_/models/1"
        $before = Copy-Item $kept.ForEach{ "$folder/results/models/1/$_" } $training -PassThru |
            ForEach-Object LastWriteTimeUtc

        (Invoke-PulsePipeline $recipe).Mjd | Should -Be $toas.Mjd
        $kept.ForEach{ (Get-Item "$training/$_").LastWriteTimeUtc } | Should -Be $before
    }

    It 'times a new day alone, with the same template and model' {
        Set-Recipe 'train: { clusterCount: 2 }', 'report: false'
        $before = Get-TimLine $folder
        Add-Night $folder 5
        $new = Invoke-PulsePipeline $recipe
        $new.Name, $new.ModelId | Should -Be 'night5_0001.ar', $toas[0].ModelId
        (Get-TimLine $folder)[0..3] | Should -BeExactly $before
        "$folder/results/campaign.html" | Should -Not -Exist
    }

    It 'trains again only when asked, and keeps the old model with its arrival times' {
        $model, $lines = (Get-Hash model.json), (Get-Hash toas.tim)
        Set-Recipe 'train: { clusterCount: 3 }', 'report: false'
        { Invoke-PulsePipeline $recipe -Force } | Should -Throw -ErrorId 'RetrainRequired*'
        (Get-Hash model.json), (Get-Hash toas.tim) | Should -Be $model, $lines

        $again = Invoke-PulsePipeline $recipe -Retrain
        $again | Should -HaveCount 5
        (Get-Hash models/1/model.json), (Get-Hash models/1/toas.tim) | Should -Be $model, $lines
        Get-Hash model.json | Should -Be (Get-Hash models/2/model.json)
        Get-Hash model.json | Should -Not -Be $model
        Get-Distance $again[0] $toas[0] | Should -BeLessThan 2
    }

    It 'gives no mixture of two models when it was killed while timing again' {
        $record = Get-Item "$folder/results/records/night1*.json"
        Copy-Item "$folder/killed-test.json/records/$($record.Name)" $record
        Import-PulseResult $recipe -ErrorAction SilentlyContinue -ErrorVariable failed | Should -BeNullOrEmpty
        $failed.FullyQualifiedErrorId | Should -BeLike 'RunUnfinished,*'
        Invoke-PulsePipeline $recipe | Should -HaveCount 1
        (Import-PulseResult $recipe).ModelId | Sort-Object -Unique | Should -HaveCount 1
    }

    It 'does not take the loss of its models for leave to train' {
        Remove-Item "$folder/results/models" -Recurse -Force
        { Invoke-PulsePipeline $recipe } | Should -Throw -ErrorId 'RetrainRequired*'
    }
}

Describe 'A recipe''s other products' {
    It 'writes the plots and archives that are asked for, also after a finished run' {
        $folder = New-Campaign
        $plain = 'clustering: false', 'report: false', 'rfi: { method: None, channel: 1 }'
        $toas = Invoke-PulsePipeline (New-Recipe $folder $plain)
        $plots = 'plots: [{ kind: Profile, format: svg }, { kind: Residuals, width: 300 }]'
        $recipe = New-Recipe $folder ($plain + $plots, 'archives: true')
        (Invoke-PulsePipeline $recipe).Mjd | Should -Be $toas.Mjd
        (Get-ChildItem "$folder/results/plots").Name -replace '_.*-', '-' |
            Should -Be 'night1-profile.svg', 'night2-profile.svg', 'residuals.png'
        (Import-PulseArchive "$folder/results/archives" | Get-RfiMask).Fraction | Should -Be 0.25, 0.25
        Invoke-PulsePipeline $recipe | Should -BeNullOrEmpty

        $null = Invoke-PulsePipeline (New-Recipe $folder ($plain + 'archives: Profile'))
        (Import-PulseArchive "$folder/results/archives").PulseCount | Should -Be 1, 1
    }

    It 'times wideband without a model, and keeps the days of a simulation apart' {
        $days = 'simulation: { dayCount: 2, pulseCount: 64, channelCount: 8, binCount: 128,
            dispersionMeasureOffset: 0.01 }'
        Set-Content "$TestDrive/wide.yaml" $days, 'wideband: true', 'rfi: false', 'report: false'
        $null = Invoke-PulsePipeline "$TestDrive/wide.yaml"
        $stored = Import-PulseResult "$TestDrive/wide.yaml"
        $stored | Should -HaveCount 2
        $stored.ForEach{ [Math]::Abs($_.DispersionMeasure - 9.01) | Should -BeLessThan (4 * $_.DispersionMeasureError) }
    }
}
