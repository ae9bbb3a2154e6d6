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

    $seed = New-Item -ItemType Directory "$TestDrive/seed/obs" -Force | Split-Path
    New-PulseSimulation -PulseCount 1024 -ChannelCount 8 -Seed 1 | Split-PulseObservation -PulseCount 512 |
        ForEach-Object -Begin { $number = 0 } -Process { $_ | Export-PulseArchive -Path "$seed/obs/part$((++$number)).ar" }
    (New-PulseSimulation -PulseCount 4000 -ChannelCount 1 -Seed 2 | Get-PulseProfile).Intensity.ForEach{ "$_" } -join ' ' | Set-Content "$seed/template.std"

    function Get-CodeBlock([string] $Page) {
        [regex]::Matches((Get-Content -LiteralPath "$RepositoryRoot/$Page" -Raw), '(?ms)^```powershell\n(.*?)^```').ForEach{ $_.Groups[1].Value }
    }

    # Runs the pieces of code in one scope, in a new folder that holds obs/*.ar and template.std. Any error fails the test.
    function Invoke-Example([string[]] $Code) {
        Push-Location -LiteralPath (Copy-Item -LiteralPath $seed -Destination "$TestDrive/$(New-Guid)" -Recurse -PassThru)[0].FullName
        try {
            $ErrorActionPreference = 'Stop'
            $before = @(Get-ChildItem -Recurse).Count
            $output = foreach ($piece in $Code) { . ([scriptblock]::Create($piece)) 3>$null 6>$null | Out-String }
            "$output".Trim().Length -gt 0 -or @(Get-ChildItem -Recurse).Count -gt $before -or "$Code" -match '-WhatIf' |
                Should -BeTrue -Because 'an example shows or writes something'
        }
        finally { Pop-Location }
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
        $command.Parameters.Keys.Where{ $_ -notin [Management.Automation.Cmdlet]::CommonParameters -and $_ -notin $described } | Should -BeNullOrEmpty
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
        Get-Content -LiteralPath "$RepositoryRoot/docs/cmdlets.md" -Raw | Should -BeExactly (Get-Content "$TestDrive/cmdlets.md" -Raw)
    }
}

Describe 'The manual' {
    It 'runs the powershell blocks of <_> in order' -ForEach 'README.md', 'docs/plots.md' {
        $blocks = @(Get-CodeBlock $_)
        $blocks.Count | Should -BeGreaterThan 0
        Invoke-Example $blocks
    }

    It 'runs every command in the tables of docs/from-psrchive.md' {
        $page = Get-Content -LiteralPath "$RepositoryRoot/docs/from-psrchive.md" -Raw
        $commands = [regex]::Matches($page, '(?m)\| `([^`]+)` \|$').ForEach{ $_.Groups[1].Value.Replace('\|', '|') }
        $commands.Count | Should -BeGreaterThan 20
        Invoke-Example (@(Get-CodeBlock docs/from-psrchive.md) + $commands)
    }

    It 'links only to files that exist' {
        $pages = @(Get-Item -LiteralPath "$RepositoryRoot/README.md") + (Get-ChildItem -LiteralPath "$RepositoryRoot/docs", "$RepositoryRoot/examples" -Filter *.md -Recurse)
        $broken = foreach ($page in $pages) {
            [regex]::Matches((Get-Content -LiteralPath $page -Raw), '(?:\]\(|src=")(?!\w+:)([^)#"\s]+)').ForEach{ Join-Path $page.DirectoryName $_.Groups[1].Value }.Where{ -not (Test-Path -LiteralPath $_) }
        }
        $broken | Should -BeNullOrEmpty
    }
}
