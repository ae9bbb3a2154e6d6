BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/Campaign.ps1"
    $WarningPreference = 'SilentlyContinue'
    $folder = New-Campaign -NightCount 1
    $model = New-Model $folder
    $observation = Import-PulseArchive "$folder/data" -Template "$folder/template.std"

    function Get-Refusal([string] $Recipe) {
        Invoke-PulsePipeline -LiteralPath $Recipe -ErrorAction SilentlyContinue -ErrorVariable failed |
            Should -BeNullOrEmpty
        $failed.FullyQualifiedErrorId | Should -BeLike 'InvalidRecipe,*'
        $failed.Exception.Message
    }
}

Describe 'A recipe' {
    It 'gives what the cmdlets give for <Name>' -ForEach @(
        @{
            Name = 'no settings'; Lines = @()
            Steps = {
                $observation | Invoke-ScintillationNormalization | Remove-Rfi | Get-PulseFeature |
                    Invoke-PulseClustering | Measure-ClusterToa
            }
        }
        @{
            Name  = 'a sweep with settings for every step'
            Lines = 'dispersionMeasure: 9.01', 'noise: { factor: 0.5, seed: 3 }',
                'normalization: { timeCellCount: 2, subbandCount: 2 }',
            'rfi: { method: [Clfd], clfdThreshold: 1.5, frequencyRange: [[730, 740]], includeOnPulse: yes }',
            'clustering: { clusterCount: 2..4, feature: [Energy, Position], seed: 5 }'
            Steps = {
                Import-PulseArchive "$folder/data" -Template "$folder/template.std" -DispersionMeasure 9.01 |
                    Add-PulseNoise 0.5 -Seed 3 |
                    Invoke-ScintillationNormalization -TimeCellCount 2 -SubbandCount 2 |
                    Remove-Rfi Clfd -ClfdThreshold 1.5 -FrequencyRange 730, 740 -IncludeOnPulse |
                    Get-PulseFeature | Invoke-PulseClustering -ClusterCount (2..4) -Feature Energy, Position -Seed 5 |
                    Measure-ClusterToa
            }
        }
        @{
            Name  = 'conventional timing of pieces, with two calls of Remove-Rfi'
            Lines = 'normalization: false', 'clustering: false', 'split: { channelCount: 2 }', 'rfi:',
                '  - { method: None, channel: 0 }', '  - method: Clfd'
            Steps = {
                $observation | Remove-Rfi None -Channel 0 | Remove-Rfi Clfd | Split-PulseObservation -ChannelCount 2 |
                    Measure-PulseToa
            }
        }
        @{
            Name = 'a model'; Lines = 'model: model.json', 'weighting: paper'
            Steps = {
                $observation | Invoke-ScintillationNormalization | Remove-Rfi |
                    Measure-ClusterToa -Model $model -Weighting Paper
            }
        }
        @{
            Name = 'a script block'; Lines = 'clustering: false', 'normalization: no',
                'rfi: { method: None, scriptBlock: ''$_.Pulse -lt 56'' }'
            Steps = { $observation | Remove-Rfi None -ScriptBlock { $_.Pulse -lt 56 } | Measure-PulseToa }
        }
    ) {
        $output = New-Guid
        $actual = Invoke-PulsePipeline (New-Recipe $folder (@($Lines) + "output: $output",
            'report: false')) -AllowScript
        $expected = & $Steps
        foreach ($property in 'Mjd', 'Error', 'FormalError', 'PulseCount') {
            $actual.$property | Should -Be $expected.$property
            (Get-Summary $folder $output).$property |
                Should -Be @($expected.$property).ForEach{
                    $_ -is [double] ? $_.ToString('R', [cultureinfo]::InvariantCulture) : "$_"
                }
        }
        $expected | Export-PulseToa "$folder/$output.tim"
        Get-Content "$folder/$output/toas.tim" | Should -BeExactly (Get-Content "$folder/$output.tim")

        # The settings in the record are the same recipe, so they leave nothing to do.
        (Get-Content "$folder/$output/run.json" -Raw | ConvertFrom-Json).settings | ConvertTo-Json -Depth 9 |
            Set-Content "$folder/again.yaml"
        Invoke-PulsePipeline "$folder/again.yaml" -AllowScript | Should -BeNullOrEmpty
    }

    It 'has a key for every setting of <Command>' -ForEach @(
        @{ Command = 'Import-PulseArchive'; Section = '' }
        @{ Command = 'Measure-ClusterToa'; Section = '' }
        @{ Command = 'Measure-PulseToa'; Section = '' }
        @{ Command = 'New-PulseStateModel'; Section = 'train' }
        @{ Command = 'Export-PulsePlot'; Section = 'plots' }
        @{ Command = 'Export-PulseArchive'; Section = 'archives' }
        @{ Command = 'New-PulseSimulation'; Section = 'simulation' }
        @{ Command = 'Add-PulseNoise'; Section = 'noise' }
        @{ Command = 'Invoke-ScintillationNormalization'; Section = 'normalization' }
        @{ Command = 'Remove-Rfi'; Section = 'rfi' }
        @{ Command = 'Split-PulseObservation'; Section = 'split' }
        @{ Command = 'Invoke-PulseClustering'; Section = 'clustering' }
        @{ Command = 'Submit-PulsePipeline'; Section = 'slurm' }
    ) {
        $others = 'InputObject', 'Observation', 'Pulse', 'Path', 'LiteralPath', 'Force', 'PassThru', 'Retrain',
            'AllowScript',
            'Wait', 'IdleTimeout', 'SettleTime', 'SegmentLength', 'WhatIf', 'Confirm'
        $names = (Get-Command $Command).Parameters.Keys.Where{
            $_ -notin $others -and $_ -notin [Management.Automation.Cmdlet]::CommonParameters
        }
        $lines = @('input: data'; if ($Section) { "${Section}:" }; $names.ForEach{ ($Section ? '  ' : '') + "${_}:" })
        Set-Content "$folder/keys.yaml" ($lines + 'rubbish: 1')
        $message = Get-Refusal "$folder/keys.yaml"
        [regex]::Matches($message, "'(\w+)' is not a key").ForEach{ $_.Groups[1].Value } | Should -Be 'rubbish'
        $names.ForEach{ $message | Should -Match "$_ has no value" }
    }

    It 'is refused before any work for <Lines>' -ForEach @(
        @{ Lines = 'ouptut: x'; Says = "line 3: 'ouptut' is not a key. Did you mean 'output'?" }
        @{
            Lines = 'clustering:', '  clusters: 3'
            Says = "line 4: 'clusters' is not a key of clustering. Did you mean 'clusterCount'?"
        }
        @{
            Lines = 'clusterCount: 3'
            Says = "line 3: 'clusterCount' is not a key. It belongs under clustering or under train."
        }
        @{
            Lines = 'rfi:', '  - PazMedian', '  - MeerGaurd'
            Says = "line 5: method cannot be 'MeerGaurd'. Did you mean 'MeerGuard'?"
        }
        @{ Lines = 'clustering: { algorithm: 1 }'; Says = "line 3: algorithm cannot be '1'." }
        @{ Lines = 'clustering: { clusterCount: 2.5 }'; Says = "line 3: clusterCount takes a whole number, not '2.5'." }
        @{ Lines = 'clustering: { clusterCount: 0 }'; Says = 'line 3: clusterCount: ClusterCount must be' }
        @{
            Lines = 'clustering:', '  seed: 1', '  epsilon: 0.5'
            Says = 'line 5: epsilon: KMeans has no setting Epsilon.'
        }
        @{ Lines = 'period: 0,016'; Says = "line 3: period takes a number, not '0,016'. Decimals follow a point" }
        @{ Lines = '', 'period: -1'; Says = 'line 4: period: -Period must be from' }
        @{ Lines = 'rfi:', '  method: PazMedian', '  medianWindow: 1'; Says = 'line 5: medianWindow: ' }
        @{ Lines = 'rfi: { frequencyRange: [800] }'; Says = 'line 3: frequencyRange takes pairs' }
        @{ Lines = 'rfi: { scriptBlock: "Set-Content ran 1" }'; Says = 'line 3: scriptBlock is code' }
        @{ Lines = 'Template: template.std'; Says = 'line 3: template is given twice; see line 2.' }
        @{ Lines = 'template: template.std'; Says = 'line 3: is not valid YAML. Duplicate key' }
        @{ Lines = 'polyco: tempalte.std'; Says = "The nearest name there is 'template.std'." }
        @{ Lines = 'polyco: recipe.yaml'; Says = 'line 3: polyco: ' }
        @{ Lines = 'output: "a\results"'; Says = 'line 3: output holds a control character.' }
        @{ Lines = 'output: "a\q"'; Says = 'Put a path with backslashes in single quotes.' }
        @{ Lines = 'output: template.std'; Says = 'line 3: output is a folder' }
        @{ Lines = 'rfi: [MeerGuard'; Says = 'is not valid YAML.' }
        @{ Lines = 'rfi: ' + '[' * 20 + ']' * 20; Says = 'nested too deeply' }
        @{ Lines = 'site: green bank'; Says = 'line 3: site is a tempo2 code' }
        @{ Lines = 'model: recipe.yaml'; Says = 'line 3: model cannot be used.' }
        @{ Lines = 'weighting: Paper'; Says = 'line 3: weighting needs a model.' }
        @{ Lines = 'model: model.json', 'clustering: KMeans'; Says = 'line 4: clustering has no use with a model' }
        @{ Lines = 'train: true', 'model: model.json'; Says = 'line 4: model has no use with train.' }
        @{ Lines = 'train: true', 'clustering: KMeans'; Says = 'line 4: clustering has no use with train' }
        @{ Lines = 'train: { holdOut: 1 }'; Says = 'line 3: holdOut must be from 0 to 0.9' }
        @{
            Lines = 'model: model.json', 'wideband: true'
            Says = 'line 4: wideband needs a model that was trained with'
        }
        @{ Lines = 'clustering: false', 'plots: Pairs'; Says = 'line 4: Pairs needs clustering' }
        @{
            Lines = 'rfi: { channel: [0..9, 0..999999999] }'
            Says = 'line 3: channel takes the recipe past its limit of'
        }
        @{ Lines = 'simulation: true'; Says = 'line 1: input is for files' }
        @{ Lines = 'slurm:', '  memory: 2G', '  time: soon'; Says = 'line 5: time: Time must be' }
    ) {
        (Get-Refusal (New-Recipe $folder $Lines)).Contains($Says) |
            Should -BeTrue -Because (Get-Refusal "$folder/recipe.yaml")
        "$folder/results" | Should -Not -Exist
    }

    It 'tells of all its faults at once' {
        Get-Refusal (New-Recipe $folder 'nois: 1', 'report: maybe') | Should -Match '(?s)line 3: .*line 4: '
    }

    It 'reads the same when saved on Windows as <_>' -ForEach 'utf8BOM', 'unicode', 'bigendianunicode' {
        $null = Invoke-PulsePipeline (New-Recipe $folder 'rfi: [Clfd, PazMedian]',
            'clustering: { algorithm: KMeans, clusterCount: 2 }', 'report: false', 'output: out/plain')
        $text = '# 5 µs', 'INPUT: .\data\*.AR', 'Template: .\template.std', 'RFI: [clfd, PAZMEDIAN]', 'Clustering:',
            "`u{A0} ClusterCount:`u{A0}2", '  algorithm: kmeans', 'Report: False', "Output: out\$_\"
        Set-Content "$folder/windows.yaml" ($text -join "`r`n") -Encoding $_
        $null = Invoke-PulsePipeline "$folder/windows.yaml"
        Get-Content "$folder/out/$_/summary.csv" | Should -BeExactly (Get-Content "$folder/out/plain/summary.csv")
    }

    It 'takes its paths from its own folder, whatever that is called' {
        $odd = New-Campaign -NightCount 2 -Name 'it''s [a] $(b) c'
        Set-Content -LiteralPath "$odd/r.yaml" 'input: ["data/night[2-3]_*.ar"]', 'template: temp*.std',
            'clustering: false', 'report: false'
        (Get-Item -LiteralPath "$odd/r.yaml" | Invoke-PulsePipeline).Name | Should -Be 'night2_0001.ar'
    }
}
