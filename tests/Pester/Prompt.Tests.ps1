BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/Campaign.ps1"
    $WarningPreference = 'SilentlyContinue'
    $release = "$RepositoryRoot/tests/Fixtures/release-0.1.0"
    $night = Import-PulseArchive -LiteralPath "$release/run/data/night1.ar"
}

Describe 'The same warning on many observations' {
    BeforeAll {
        $faint = New-PulseSimulation -DayCount 5 -PulseCount 20 -ChannelCount 1 -BinCount 64 -SignalToNoise 0.001
        $faint | Export-PulseArchive "$TestDrive/data/"
    }

    It 'comes once with a count, and each result keeps its own' {
        $toas = Import-PulseArchive "$TestDrive/data" | Measure-PulseToa -WarningVariable warned
        $warned -like '*S/N of only*' | Should -HaveCount 1
        $warned -like '*S/N of only*' | Should -BeLike '*(5 in all: likewise *'
        $toas.ForEach{ $_.Warnings -like "*$($_.Name)*S/N of only*" } | Should -HaveCount 5
    }

    It 'comes once from a recipe too' {
        Set-Content "$TestDrive/recipe.yaml" 'input: data', 'clustering: false', 'report: false'
        $null = Invoke-PulsePipeline "$TestDrive/recipe.yaml" -WarningVariable warned
        $warned -like '*S/N of only*(5 in all: *' | Should -HaveCount 1
        $warned -like '*S/N of only*' | Should -HaveCount 1
    }

    It 'stops the command before its result under -WarningAction Stop' {
        $seen = [Collections.Generic.List[object]]::new()
        { $faint | Measure-PulseToa -WarningAction Stop 3>$null | ForEach-Object { $seen.Add($_) } } | Should -Throw
        $seen | Should -HaveCount 0
    }
}

Describe '-Model' {
    It 'takes a path or a file as well as a model' {
        $path = "$release/model-states.json"
        $expected = $night | Measure-ClusterToa -Model (Import-PulseStateModel -LiteralPath $path)
        ($night | Measure-ClusterToa -Model $path).Mjd | Should -Be $expected.Mjd
        ($night | Measure-ClusterToa (Get-Item -LiteralPath $path)).Mjd | Should -Be $expected.Mjd
    }

    It 'names a file that is no model' {
        { $night | Measure-ClusterToa -Model "$release/checkpoint.json" } |
            Should -Throw '*checkpoint.json: is JSON, but not a*'
    }
}

Describe 'Every kind of result' {
    BeforeAll {
        $features = $night | Get-PulseFeature
        $clustering = $features | Invoke-PulseClustering -ClusterCount 2
        $model = Import-PulseStateModel -LiteralPath "$release/model-states.json"
        $toa = $night | Measure-ClusterToa -Model $model
        $results = $night, $features, $clustering, $model, $toa, ($night | Measure-PulseToa),
            ($night | Get-PulseProfile),
            ($night | Get-PulseWindow), ($night | Get-DynamicSpectrum), ($night | Remove-Rfi Clfd | Get-RfiMask),
            ($night | New-PulseTemplate), ($night | Test-PulseStateModel -Model $model),
            ($clustering | Get-TwoStatePrecision)
    }

    It 'goes through ConvertTo-Json in a list, with all that a greater depth would give' {
        foreach ($result in $results) {
            $text = $result, $result | ConvertTo-Json -WarningVariable warned
            $warned | Should -BeNullOrEmpty -Because $result.GetType().Name
            ($text -ceq ($result, $result | ConvertTo-Json -Depth 20)) | Should -BeTrue
            ($text | ConvertFrom-Json)[1].PSObject.Properties.Name | Sort-Object |
                Should -Be ($result.PSObject.Properties.Name | Sort-Object)
        }
    }

    It 'keeps its nested figures and an MJD''s digits in JSON' {
        $read = ($toa, $toa | ConvertTo-Json | ConvertFrom-Json)[1]
        $read.Clusters.FormalError | Should -Be $toa.Clusters.FormalError
        [decimal]::Parse($read.MjdText, [cultureinfo]::InvariantCulture) | Should -Be $toa.Mjd
        ($model, $model | ConvertTo-Json | ConvertFrom-Json)[1].States[2].Template |
            Should -Be $model.States[2].Template
    }

    It 'goes through Export-Csv with values, not the names of their types' {
        $results.ForEach{ ($_ | ConvertTo-Csv) -join '' | Should -Not -Match '(System|PulseStates)\.\w' }
        -split ($clustering | ConvertTo-Csv | ConvertFrom-Csv).Labels | Should -Be $clustering.Labels
    }
}
