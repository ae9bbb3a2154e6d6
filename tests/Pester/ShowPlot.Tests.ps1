BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $WarningPreference = 'SilentlyContinue'
    $mean = New-PulseSimulation -PulseCount 50 -ChannelCount 1 | Get-PulseProfile
}

Describe 'Show-PulsePlot' {
    It 'gives plain lines that fit 80 by 24 when it is redirected' {
        $mean | Show-PulsePlot -Title Mine > "$TestDrive/plot.txt"
        $lines = Get-Content "$TestDrive/plot.txt"
        $lines.Count | Should -Be 23
        ($lines | Measure-Object Length -Maximum).Maximum | Should -BeLessOrEqual 80
        $lines[0].Trim() | Should -Be Mine
        "$lines" | Should -Not -Match "`e"
    }

    It 'takes a size' {
        $lines = $mean | Show-PulsePlot -Width 50 -Height 12
        $lines.Count | Should -Be 12
        ($lines | Measure-Object Length -Maximum).Maximum | Should -Be 50
    }

    It 'gives an image as one string when it is asked for and captured' {
        $mean | Show-PulsePlot -Graphics Sixel | Should -Match "^`eP.*`e\\$"
    }

    It 'draws in color on the screen of tmux, and without for a function that is redirected' `
        -Skip:(-not (Get-Command tmux -ErrorAction Ignore)) {
        @"
Import-Module '$RepositoryRoot/PulseStates.psd1'
`$env:NO_COLOR = `$null
`$PSStyle.OutputRendering = 'Host'
`$mean = New-PulseSimulation -PulseCount 50 -ChannelCount 1 | Get-PulseProfile
function Show-Mean { `$mean | Show-PulsePlot }
Show-Mean > '$TestDrive/log.txt'
Show-Mean
Start-Sleep 60
"@ | Set-Content "$TestDrive/show.ps1"
        $server = '-u', '-f', '/dev/null', '-L', "pulsestates-$PID"
        tmux @server new-session -d -x 80 -y 24 @ShellCommand -File "$TestDrive/show.ps1"
        try {
            $deadline = [datetime]::Now.AddSeconds(50)
            do { Start-Sleep -Milliseconds 200; $screen = tmux @server capture-pane -p -e }
            until ($screen -match 'peak S/N' -or [datetime]::Now -gt $deadline)
        }
        finally { tmux @server kill-server }

        $screen[0] | Should -Match 'mean profile'
        "$screen" | Should -Match "`e\[38;"
        Get-Content "$TestDrive/log.txt" -Raw | Should -Match '^[^\e]*peak S/N[^\e]*$'
    }

    It 'refuses <Call> with <Id>' -ForEach @(
        @{ Call = { 'text' | Show-PulsePlot }; Id = 'NoSuchPicture' }
        @{ Call = { $mean | Show-PulsePlot -Kind Polarization }; Id = 'NoSuchPicture' }
        @{ Call = { $mean | Show-PulsePlot -NoColor -Graphics Kitty }; Id = 'InvalidSetting' }
        @{ Call = { @() | Show-PulsePlot }; Id = 'InputRequired' }
    ) {
        $ErrorActionPreference = 'Stop'
        $Call | Should -Throw -ErrorId "$Id,*"
    }
}
