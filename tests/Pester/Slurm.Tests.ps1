BeforeDiscovery { . "$PSScriptRoot/Common.ps1" }

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/Campaign.ps1"
    $WarningPreference = 'SilentlyContinue'
}

Describe 'Submit-PulsePipeline without Slurm' {
    BeforeAll {
        $folder = New-Campaign -NightCount 3
        $recipe = New-Recipe $folder 'slurm: { partition: long, time: 90, cpuCount: 4 }'
    }

    It 'says what is missing' {
        $path, $env:PATH = $env:PATH, $folder
        try { { Submit-PulsePipeline $recipe } | Should -Throw '*the PATH has no sbatch*' -ErrorId 'SlurmNotFound*' }
        finally { $env:PATH = $path }
        "$folder/results" | Should -Not -Exist
    }

    It 'shows the scripts under -WhatIf, with the parameters over the recipe''s settings' {
        $code = '$env:PATH = $PWD
            Submit-PulsePipeline recipe.yaml -Time ([timespan]::FromHours(26)) -Memory (2GB) -Concurrency 5 -WhatIf'
        $run = Wait-Shell (Start-Shell $folder $code)
        $run.Output | Should -Match '--partition=long --time=1-02:00:00 --mem=2048M --cpus-per-task=4 --array=0-2%5 '
        $run.Output | Should -Match '(?s)#!/bin/sh.*-Task .*#!/bin/sh.*-Merge'
        "$folder/results" | Should -Not -Exist
    }

    It 'refuses a partition that is more than a name' {
        { Submit-PulsePipeline $recipe -Partition "main`n#SBATCH --hold" } | Should -Throw -ErrorId 'InvalidSetting*'
    }
}

Describe 'Submit-PulsePipeline on the Slurm of .ci/with-slurm' -Skip:(-not $HasSlurm) {
    It 'gives a local run''s arrival times, reports a failed task, and then submits only that' {
        $folder = New-Campaign -NightCount 3 -Name 'it''s "a" $HOME `b` 50%j [c]'
        $null = Invoke-PulsePipeline -LiteralPath (New-Recipe $folder 'report: false', 'rfi: { channel: 3 }',
            'output: local' -Name local.yaml)
        $recipe = New-Recipe $folder 'report: false', 'rfi: { channel: 3 }'

        # While the partition is down the jobs wait, so the queue can be looked at.
        scontrol update PartitionName=main State=DOWN
        try {
            $first = Submit-PulsePipeline -LiteralPath $recipe -Partition main -Time 5 -Memory 1GB -Concurrency 2
            $first.State, $first.TaskCount | Should -Be 'Submitted', 3
            $first.ArrayJobIds | Should -HaveCount 2 -Because 'MaxArraySize is 2'
            squeue --noheader --jobs $first.ArrayJobIds[0] '--format=%P %l %m %K' | Should -Be 'main 5:00 1G 0-1%2'
            squeue --noheader --jobs $first.ArrayJobIds[1] '--format=%E' |
                Should -BeLike "afterany:$($first.ArrayJobIds[0])*"
            (Submit-PulsePipeline -LiteralPath $recipe).TaskCount | Should -Be 0
            scancel $first.ArrayJobIds[1]
        }
        finally { scontrol update PartitionName=main State=UP }

        Wait-Until { Start-Sleep -Milliseconds 200; -not (squeue --noheader) }
        (Get-Summary $folder).Status | Should -Be 'Done', 'Done', 'Failed'
        (Get-Summary $folder)[2].Failure | Should -BeLike '*task 2, for night3_0001.ar, failed*'
        Test-Path -LiteralPath "$($first.Folder)/task-0-1.log" | Should -BeTrue

        # A night of one channel has no channel 3, so its task fails of itself.
        New-PulseSimulation -PulseCount 64 -ChannelCount 1 -BinCount 128 -StartMjd 60100 |
            Export-PulseArchive "$folder/data/narrow.ar"
        $second = Submit-PulsePipeline -LiteralPath $recipe -Wait -ErrorAction SilentlyContinue -ErrorVariable failed
        $second.State, $second.TaskCount, $second.FailedTasks[0] | Should -Be 'Failed', 2, 1
        $failed.FullyQualifiedErrorId | Should -BeLike 'TaskFailed,*'
        "$failed" | Should -BeLike '*has no channel 3*'
        Get-TimLine $folder | Should -BeExactly (Get-TimLine $folder 'local')

        Remove-Item -LiteralPath "$folder/data/narrow.ar"
        (Submit-PulsePipeline -LiteralPath $recipe -Wait).State | Should -Be 'UpToDate'
        Invoke-PulsePipeline -LiteralPath $recipe | Should -BeNullOrEmpty
    }

    It 'shares an observation among tasks when there is a model, and keeps the stretches that are done' {
        $folder = New-Campaign -NightCount 0
        Add-Night $folder 1 -PulseCount 1024
        $null = New-Model $folder
        $local = Invoke-PulsePipeline (New-Recipe $folder 'model: model.json', 'report: false',
            'output: local' -Name local.yaml)
        $recipe = New-Recipe $folder 'model: model.json', 'slurm: { pulsesPerTask: 500 }'

        # The second task is run by hand, and Slurm is left the first.
        scontrol update PartitionName=main State=DOWN
        try {
            $first = Submit-PulsePipeline $recipe
            $first.TaskCount | Should -Be 2
            scancel $first.MergeJobId $first.ArrayJobIds

            # A task needs neither the plan nor the files of other tasks.
            $others = (Get-Item "$($first.Folder)/plan.json", "$folder/data/night1_000[1-4].ar").FullName
            $others.ForEach{ Move-Item $_ "$_.away" }
            Invoke-PulsePipeline -Plan "$($first.Folder)/plan.json" -Task 1
            $others.ForEach{ Move-Item "$_.away" $_ }
        }
        finally { scontrol update PartitionName=main State=UP }

        $second = Submit-PulsePipeline $recipe -Wait
        $second.State, $second.TaskCount | Should -Be 'Completed', 1
        $row = Get-Summary $folder
        $row.Status, $row.PulseCount | Should -Be 'Done', $local.PulseCount
        Get-Distance $row $local | Should -BeLessThan 0.05
        Join-Path $folder 'results' $row.Report | Should -Exist
        Get-ChildItem "$folder/results/records/stretches" | Should -BeNullOrEmpty
    }

    It 'trains in a job before the tasks, and gives a local run''s model and arrival times' {
        $folder = New-Campaign -NightCount 2
        'local', 'results' | ForEach-Object { Set-Content "$folder/$_.yaml" 'input: data', 'train: true', "output: $_" }
        $null = Invoke-PulsePipeline "$folder/local.yaml"
        $job = Submit-PulsePipeline "$folder/results.yaml" -Wait
        $job.State, $job.TaskCount, [bool]$job.TrainingJobId | Should -Be 'Completed', 2, $true
        Get-TimLine $folder | Should -BeExactly (Get-TimLine $folder 'local')
        'template.std', 'model.json', 'campaign.html' | ForEach-Object { "$folder/results/$_" | Should -Exist }
        (Submit-PulsePipeline "$folder/results.yaml").State | Should -Be 'UpToDate'
    }

    It 'passes on what sbatch refuses, and leaves nothing queued' {
        $folder = New-Campaign -NightCount 1
        { Submit-PulsePipeline (New-Recipe $folder) -Partition nowhere } |
            Should -Throw '*invalid partition*' -ErrorId 'SlurmFailed*'
        squeue --noheader | Should -BeNullOrEmpty
        Get-ChildItem "$folder/results/slurm" | Should -BeNullOrEmpty
    }
}
