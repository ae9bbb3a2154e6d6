BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/Campaign.ps1"
    $WarningPreference = 'SilentlyContinue'
}

Describe 'Invoke-PulsePipeline' {
    It 'writes the arrival times, the summary, a report for each observation and the record' {
        $folder = New-Campaign -NightCount 1
        $recipe = New-Recipe $folder 'clustering: { clusterCount: 2 }'
        $toa = Invoke-PulsePipeline $recipe
        $plain = Import-PulseArchive "$folder/data" -Template "$folder/template.std" | Measure-PulseToa
        [Math]::Abs($toa.Offset - $plain.Offset) | Should -BeLessThan $toa.Error
        $report = Join-Path $folder 'results' (Get-Summary $folder).Report
        Get-Content $report -Raw | Should -Match 'night1_0001\.ar'
        $run = Get-Content "$folder/results/run.json" -Raw | ConvertFrom-Json
        $run.formatVersion, $run.version | Should -Be 1, "$((Get-Module PulseStates).Version)"
        $run.settings.clustering.clusterCount | Should -Be 2
        $run.sha256.template | Should -Be (Get-FileHash "$folder/template.std").Hash
        $run.observations.files.path | Should -Be 'data/night1_0001.ar', 'data/night1_0002.ar'

        Remove-Item $report
        Invoke-PulsePipeline $recipe | Should -HaveCount 1
        $report | Should -Exist
    }

    It 'times only what is new or changed' {
        $folder = New-Campaign -NightCount 3
        $recipe = New-Recipe $folder
        Invoke-PulsePipeline $recipe | Should -HaveCount 3
        $before = Get-TimLine $folder
        $times = (Get-ChildItem "$folder/results" -File).LastWriteTimeUtc
        Invoke-PulsePipeline $recipe | Should -BeNullOrEmpty
        (Get-ChildItem "$folder/results" -File).LastWriteTimeUtc | Should -Be $times

        Add-Night $folder 0
        Add-Night $folder 2 -Seed 99
        Add-Night $folder 3 -PulseCount 384
        (Invoke-PulsePipeline $recipe).Name | Should -Be 'night0_0001.ar', 'night2_0001.ar', 'night3_0001.ar'
        $after = Get-TimLine $folder
        $after.ForEach{ $_.Split('_')[1] } | Should -Be 'night0', 'night1', 'night2', 'night3'
        $after.Where{ $_ -in $before } | Should -Be $before[0]
        Invoke-PulsePipeline $recipe -Force | Should -HaveCount 4
        Get-TimLine $folder | Should -Be $after
    }

    It 'times everything again when a setting or the template changes, and not when the folder moves' {
        $folder = New-Campaign
        $null = Invoke-PulsePipeline (New-Recipe $folder)
        Invoke-PulsePipeline (New-Recipe $folder 'report: false', 'clustering: { clusterCount: 3 }') |
            Should -HaveCount 2
        Import-PulseArchive "$folder/data/night1*" | Get-PulseProfile |
            Export-PulseArchive "$folder/template.std" -Force
        Invoke-PulsePipeline "$folder/recipe.yaml" | Should -HaveCount 2
        Move-Item $folder "$folder-moved"
        Invoke-PulsePipeline "$folder-moved/recipe.yaml" | Should -BeNullOrEmpty
        Get-TimLine "$folder-moved" | Should -HaveCount 2
    }

    It 'never doubles an observation that is renamed, copied or given an earlier file' {
        $folder = New-Campaign
        Move-Item "$folder/data/night1_0001.ar" "$folder/late.ar"
        $null = Invoke-PulsePipeline ($recipe = New-Recipe $folder)
        Move-Item "$folder/late.ar" "$folder/data/night1_0001.ar"
        Get-Item "$folder/data/night2*" | Rename-Item -NewName { $_.Name -replace 'night2', 'second' }
        Copy-Item "$folder/data/second_0001.ar" "$folder/data/twin.ar"
        $null = Invoke-PulsePipeline $recipe
        (Get-Summary $folder).ForEach{ "$($_.Name) $($_.PulseCount)" } |
            Should -Be 'night1_0001.ar 256', 'second_0001.ar 256'
        Get-TimLine $folder | Should -HaveCount 2
        Get-ChildItem "$folder/results/records/*.json" | Should -HaveCount 2
    }

    It 'keeps the arrival time of files that have gone, but never beside those of other settings' {
        $folder = New-Campaign
        $null = Invoke-PulsePipeline ($recipe = New-Recipe $folder)
        $before = Get-TimLine $folder
        Remove-Item "$folder/data/night1*"
        Invoke-PulsePipeline $recipe | Should -BeNullOrEmpty
        Get-TimLine $folder | Should -Be $before
        (Get-Summary $folder).Status | Should -Be 'Kept', 'Done'

        $null = Invoke-PulsePipeline (New-Recipe $folder 'report: false', 'dm: 9.5') -WarningVariable warned
        Get-TimLine $folder | Should -HaveCount 1
        $warned -like 'night1_0001.ar: leaves toas.tim*' | Should -HaveCount 1
        $null = Invoke-PulsePipeline (New-Recipe $folder)
        Get-TimLine $folder | Should -Be $before
    }

    It 'does the rest after a bad file and a bad observation, even when errors stop the script' {
        $folder = New-Campaign
        Set-Content "$folder/data/junk.ar" 'not data'
        New-PulseSimulation -PulseCount 64 -ChannelCount 1 -BinCount 128 -StartMjd 59000 |
            Export-PulseArchive "$folder/data/narrow.ar"
        $recipe = New-Recipe $folder 'report: false', 'rfi: { channel: 3 }'
        { Invoke-PulsePipeline $recipe -ErrorAction Stop } | Should -Throw
        Get-TimLine $folder | Should -HaveCount 2
        (Get-Summary $folder).ForEach{ "$($_.Name) $($_.Status)" } |
            Should -Be 'narrow.ar Failed', 'night1_0001.ar Done', 'night2_0001.ar Done', 'junk.ar Failed'
        (Get-Summary $folder)[0].Failure | Should -BeLike '*has no channel 3*'

        Invoke-PulsePipeline $recipe -ErrorAction SilentlyContinue -ErrorVariable failed | Should -BeNullOrEmpty
        $failed.FullyQualifiedErrorId -replace ',.*' | Should -Be 'UnknownFormat', 'InvalidSetting'
        Remove-Item "$folder/data/junk.ar", "$folder/data/narrow.ar"
        Invoke-PulsePipeline $recipe | Should -BeNullOrEmpty
        (Get-Summary $folder).Status | Should -Be 'Done', 'Done'
    }

    It 'keeps text from becoming a formula' {
        $folder = New-Campaign -NightCount 0
        New-PulseSimulation -PulseCount 64 -ChannelCount 1 -BinCount 128 -Source '@SUM(1);=2' |
            Export-PulseArchive "$folder/data/=1+1,a.ar"
        $null = Invoke-PulsePipeline (New-Recipe $folder)
        $row = Get-Summary $folder
        $row.Name, $row.Source | Should -BeExactly "'=1+1,a.ar", "'@SUM(1);'=2"
    }

    It 'leaves a toas.tim that is not its own, and writes nothing under -WhatIf' {
        $folder = New-Campaign -NightCount 1
        Invoke-PulsePipeline ($recipe = New-Recipe $folder) -WhatIf
        "$folder/results" | Should -Not -Exist
        $null = New-Item "$folder/results/toas.tim" -Value 'ten years of work' -Force
        { Invoke-PulsePipeline $recipe } | Should -Throw -ErrorId 'FileExists*'
        Get-Content "$folder/results/toas.tim" | Should -Be 'ten years of work'
    }

    It 'times again an observation whose record is damaged, and refuses a record from the future' {
        $folder = New-Campaign
        $null = Invoke-PulsePipeline ($recipe = New-Recipe $folder)
        $record = (Get-Item "$folder/results/records/night2*.json").FullName
        Set-Content $record (Get-Content $record -TotalCount 9)
        (Invoke-PulsePipeline $recipe).Name | Should -Be 'night2_0001.ar'
        Set-Content $record ((Get-Content $record) -replace '"formatVersion": 1', '"formatVersion": 2')
        { Invoke-PulsePipeline $recipe } | Should -Throw -ErrorId 'UnsupportedVersion*'
        Get-TimLine $folder | Should -HaveCount 2
    }

    It 'resumes from the records of format version 1' {
        $fixture = "$RepositoryRoot/tests/Fixtures/run-v1"
        Copy-Item -LiteralPath $fixture "$TestDrive/v1" -Recurse
        Remove-Item "$TestDrive/v1/results/*.*"
        Invoke-PulsePipeline "$TestDrive/v1/recipe.yaml" | Should -BeNullOrEmpty
        Get-Content "$TestDrive/v1/results/toas.tim" |
            Should -BeExactly (Get-Content -LiteralPath "$fixture/results/toas.tim")
        $old, $new = "$fixture/results/run.json", "$TestDrive/v1/results/run.json" |
            ForEach-Object { Get-Content -LiteralPath $_ -Raw | ConvertFrom-Json }
        $new.settings, $new.observations | ConvertTo-Json -Depth 9 |
            Should -BeExactly ($old.settings, $old.observations | ConvertTo-Json -Depth 9)
    }
}

Describe 'Invoke-PulsePipeline in processes of its own' {
    BeforeAll {
        $folder = New-Campaign -NightCount 12
        $null = Invoke-PulsePipeline (New-Recipe $folder 'report: false', 'output: straight')
        $expected = Get-TimLine $folder 'straight'
    }

    It 'resumes after a kill with nothing lost and nothing done twice' {
        $recipe = New-Recipe $folder 'report: false', 'output: killed'
        $shell = Start-Shell $folder 'Invoke-PulsePipeline recipe.yaml | ForEach-Object { Start-Sleep 0.3 }'
        Wait-Until {
            @(Get-Item "$folder/killed/records/*.json" -ErrorAction Ignore).Count -ge 3 -or $shell.Process.HasExited
        }
        $shell.Process.Kill()
        $null = Wait-Shell $shell
        $saved = @(Get-Item "$folder/killed/records/*.json").Count
        $saved | Should -BeIn (3..11)
        Invoke-PulsePipeline $recipe | Should -HaveCount (12 - $saved)
        Get-TimLine $folder 'killed' | Should -BeExactly $expected
    }

    It 'lets two runs at once time each observation once' {
        $null = New-Recipe $folder 'report: false', 'output: both'
        $code = 'Set-Content "ready$PID" 1; while (@(Get-Item ready*).Count -lt 2) { Start-Sleep -Milliseconds 5 }
            (Invoke-PulsePipeline recipe.yaml 3>$null).Name'
        $runs = (Start-Shell $folder $code), (Start-Shell $folder $code) | ForEach-Object { Wait-Shell $_ }
        $runs.ExitCode | Should -Be 0, 0
        -split "$($runs.Output)" | Should -HaveCount 12
        Get-TimLine $folder 'both' | Should -BeExactly $expected
    }

    It 'makes pwsh -File exit with 1 when a file is bad, after doing the rest' {
        $bad = New-Campaign -NightCount 1
        Set-Content "$bad/data/junk.ar" 'not data'
        $null = New-Recipe $bad
        $run = Wait-Shell (Start-Shell $bad 'Invoke-PulsePipeline recipe.yaml')
        $run.ExitCode | Should -Be 1
        $run.Errors | Should -Match 'junk\.ar'
        Get-TimLine $bad | Should -HaveCount 1
    }
}

Describe 'The samples' {
    BeforeAll {
        $folder = New-Campaign -NightCount 1
        Get-ChildItem -LiteralPath "$RepositoryRoot/examples/automation" -Filter *.yaml | Copy-Item -Destination $folder
    }

    It 'recover the shift of the simulation' {
        Add-Content "$folder/simulation.yaml" 'report: false'
        $toas = Invoke-PulsePipeline "$folder/simulation.yaml"
        $toas | Should -HaveCount 12
        $toas.ForEach{ [Math]::Abs($_.Offset - 25) | Should -BeLessThan (4 * $_.Error) }
    }

    It 'log a night''s run, and exit with 1 only on a failure' {
        $nightly = "$RepositoryRoot/examples/automation/Invoke-Nightly.ps1"
        & $nightly "$folder/recipe.yaml" | Should -BeNullOrEmpty
        $LASTEXITCODE | Should -Be 0
        Set-Content "$folder/data/junk.ar" 'not data'
        & $nightly "$folder/recipe.yaml"
        $LASTEXITCODE | Should -Be 1
        Get-Content "$folder/recipe.log" -Raw | Should -Match '(?s)started.*Simulated .* µs.*started.*junk\.ar'
    }
}
