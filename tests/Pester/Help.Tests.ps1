BeforeDiscovery {
    . "$PSScriptRoot/Common.ps1"
    $cmdlets = (Import-PowerShellDataFile -LiteralPath "$RepositoryRoot/PulseStates.psd1").CmdletsToExport
    $examples = foreach ($name in (Get-Module PulseStates).ExportedCmdlets.Keys) {
        $number = 0
        (Get-Help $name -Full).examples.example.code.ForEach{ @{ Name = $name; Number = ++$number; Code = $_ } }
    }
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    # Training and reading cost by the bin, so the examples' simulations get fewer than their default.
    $PSDefaultParameterValues = @{ 'New-PulseSimulation:BinCount' = 128 }

    $oneDay = New-Item -ItemType Directory "$TestDrive/one-day/obs" -Force | Split-Path
    $parts = New-PulseSimulation -PulseCount 1024 -ChannelCount 8 -Seed 1 | Split-PulseObservation -PulseCount 512
    1, 2 | ForEach-Object { $parts[$_ - 1] | Export-PulseArchive -Path "$oneDay/obs/part$_.ar" }
    $template = New-PulseSimulation -PulseCount 4000 -ChannelCount 1 -Seed 2 | Get-PulseProfile
    $template.Intensity.ForEach{ "$_" } -join ' ' | Set-Content "$oneDay/template.std"

    function Get-CodeBlock([string] $Page, [string] $Language = 'powershell') {
        $text = Get-Content -LiteralPath "$RepositoryRoot/$Page" -Raw
        [regex]::Matches($text, '(?ms)^```' + $Language + '\n(.*?)^```').ForEach{ $_.Groups[1].Value }
    }

    # A new folder that holds obs/*.ar of one day, and template.std.
    function Copy-OneDay {
        (Copy-Item -LiteralPath $oneDay -Destination "$TestDrive/$(New-Guid)" -Recurse -PassThru)[0].FullName
    }

    # Runs the pieces of code in one scope. Any error fails the test.
    function Invoke-Example([string[]] $Code, [string] $Folder = (Copy-OneDay)) {
        Push-Location -LiteralPath $Folder
        try {
            $ErrorActionPreference = 'Stop'
            $before = @(Get-ChildItem -Recurse).Count
            $output = foreach ($piece in $Code) { . ([scriptblock]::Create($piece)) 3>$null 6>$null | Out-String }
            "$output".Trim().Length -gt 0 -or @(Get-ChildItem -Recurse).Count -gt $before -or "$Code" -match '-WhatIf' |
                Should -BeTrue -Because 'an example shows or writes something'
        }
        finally { Pop-Location }
    }

    # Writes beam.fil, two seconds of noise in four channels, and a polyco.dat that covers it.
    function Add-SearchData([string] $Folder) {
        $writer = [IO.BinaryWriter]::new([IO.File]::Create("$Folder/beam.fil"))
        $fields = 'HEADER_START', 'source_name', 'J0000+0000', 'telescope_id', 6, 'data_type', 1, 'nchans', 4,
            'nbits', 8, 'nifs', 1, 'fch1', 1400.0, 'foff', -1.0, 'tstart', 60000.5, 'tsamp', 0.001, 'HEADER_END'
        foreach ($field in $fields) {
            if ($field -is [string]) { $writer.Write($field.Length) }
            $writer.Write(($field -is [string] ? $field.ToCharArray() : $field))
        }
        $samples = [byte[]]::new(8000)
        [Random]::new(1).NextBytes($samples)
        $writer.Write($samples)
        $writer.Dispose()
        $polyco = '0000+0000 25-Feb-23 120000.00 60000.5 9.0 0.0 -6.0', '0.0 10.0 1 60 3 1400.0', '0.0 0.0 0.0'
        Set-Content "$Folder/polyco.dat" $polyco
    }
}

Describe 'Help' {
    It 'describes <_>, each of its parameters and an example' -ForEach $cmdlets {
        $command = Get-Command $_ -Module PulseStates -ErrorAction Stop
        $help = Get-Help $_ -Full
        $help.details.description.Text | Should -Match '^[A-Z].+\.$'
        $help.description.Text | Should -Not -BeNullOrEmpty
        $help.examples.example.code -match $_ | Should -Not -BeNullOrEmpty
        $described = $help.parameters.parameter.Where{ $_.description.Text }.name
        $own = $command.Parameters.Keys.Where{ $_ -notin [Management.Automation.Cmdlet]::CommonParameters }
        $own.Where{ $_ -notin $described } | Should -BeNullOrEmpty
    }

    It 'runs example <Number> of <Name>' -ForEach $examples {
        Invoke-Example $Code
    }

    It 'has an about topic whose code runs' {
        $blocks = [regex]::Matches((Get-Help about_PulseStates), '(?m)(^ {8}.+\n)+').Value
        $blocks.Count | Should -BeGreaterThan 1
        Invoke-Example $blocks
    }

    It 'agrees with docs/cmdlets.md; if not, run ./build.ps1 -Task Docs' {
        & "$RepositoryRoot/src/Build/Export-Help.ps1" -MarkdownPath "$TestDrive/cmdlets.md"
        $kept = Get-Content -LiteralPath "$RepositoryRoot/docs/cmdlets.md" -Raw
        $kept | Should -BeExactly (Get-Content "$TestDrive/cmdlets.md" -Raw)
    }
}

Describe 'The manual' {
    It 'runs the recipe and the commands of README.md on several days, and both give the truth' {
        $folder = New-Item -ItemType Directory "$TestDrive/readme"
        $pulsar = @{ PulseCount = 128; ChannelCount = 4; SignalToNoise = 20; Polarization = $true; ShiftRms = 100 }
        $days = New-PulseSimulation @pulsar -DayCount 6 -RowLayout Streamed
        $days | Export-PulseArchive "$folder/obs/" -Polarization
        Set-Content "$folder/campaign.yaml" (Get-CodeBlock README.md yaml)
        Invoke-Example (Get-CodeBlock README.md) $folder

        'results/toas.tim', 'bright.tim', 'toas.tim' | ForEach-Object {
            @(Get-Content "$folder/$_") -match ' -pp_dm ' | Should -HaveCount 6
        }
        'results/campaign.html', 'campaign.html' | ForEach-Object {
            "$folder/$_" | Should -FileContentMatch 'The test timed'
        }
        $toas = Import-PulseResult "$folder/results"
        $misses = 0..5 | ForEach-Object { $toas[$_].Offset - $days[$_].Truth.Offset }
        $quoted = ($toas.Error | Measure-Object -Average).Average
        ($misses | Measure-Object -StandardDeviation).StandardDeviation | Should -BeLessThan (2 * $quoted)
    }

    It 'runs the commands of docs/models.md on days either side of its date' {
        $folder = New-Item -ItemType Directory "$TestDrive/models"
        Copy-Item "$oneDay/template.std" $folder
        New-PulseSimulation -PulseCount 128 -ChannelCount 1 -DayCount 5 -StartMjd 60097.5 |
            Export-PulseArchive "$folder/obs/"
        Invoke-Example (Get-CodeBlock docs/models.md) $folder
        @(Get-Content "$folder/toas.tim") -match '^toa_' | Should -HaveCount 5
    }

    It 'runs the powershell blocks of docs/plots.md in order' {
        # Its -BinRange is for the default number of bins.
        $PSDefaultParameterValues = @{}
        $blocks = @(Get-CodeBlock docs/plots.md)
        $blocks.Count | Should -BeGreaterThan 0
        Invoke-Example $blocks
    }

    It 'runs every command in the tables of docs/from-psrchive.md' {
        $page = Get-Content -LiteralPath "$RepositoryRoot/docs/from-psrchive.md" -Raw
        $commands = [regex]::Matches($page, '(?m)\| `([^`]+)` \|$').ForEach{ $_.Groups[1].Value.Replace('\|', '|') }
        $commands.Count | Should -BeGreaterThan 20
        $folder = Copy-OneDay
        Add-SearchData $folder
        Invoke-Example (@(Get-CodeBlock docs/from-psrchive.md) + $commands) $folder
    }

    It 'links only to files that exist' {
        $folders = "$RepositoryRoot/docs", "$RepositoryRoot/examples"
        $pages = @(Get-ChildItem -LiteralPath $folders -Filter *.md -Recurse)
        $broken = foreach ($page in $pages + (Get-Item -LiteralPath "$RepositoryRoot/README.md")) {
            $links = [regex]::Matches((Get-Content -LiteralPath $page -Raw), '(?:\]\(|src=")(?!\w+:)([^)#"\s]+)')
            $paths = $links.ForEach{ Join-Path $page.DirectoryName $_.Groups[1].Value }
            $paths.Where{ -not (Test-Path -LiteralPath $_) }
        }
        $broken | Should -BeNullOrEmpty
    }
}
