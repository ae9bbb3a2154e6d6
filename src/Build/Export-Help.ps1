<#
.SYNOPSIS
Turns the cmdlets' XML doc comments into the help that Get-Help reads or, given a path, into the manual's page.
#>
param([string] $MarkdownPath)

$ErrorActionPreference = 'Stop'
$root = [IO.Path]::GetFullPath("$PSScriptRoot/../..")
'Read', 'Maml', 'Markdown' | ForEach-Object { . "$PSScriptRoot/Help/$_.ps1" }

$module = Import-Module "$root/PulseStates.psd1" -PassThru
$topics = Read-CmdletTopic $module "$root/bin/PulseStates.xml"
if ($MarkdownPath) {
    [IO.File]::WriteAllText($MarkdownPath, (ConvertTo-CmdletMarkdown $topics))
}
else {
    $folder = [IO.Directory]::CreateDirectory("$root/en-US").FullName
    [IO.File]::WriteAllText("$folder/PulseStates.dll-Help.xml", (ConvertTo-Maml $topics))
    $about = 'about_PulseStates.help.txt'
    [IO.File]::Copy("$root/src/PulseStates/Help/$about", "$folder/$about", $true)
}
