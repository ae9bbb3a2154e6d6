# Writes help topics as the manual's cmdlet reference.

# Outside backticks, a wildcard or an angle bracket must not turn into emphasis or a tag.
function ConvertTo-MarkdownText([string] $Text) {
    $Text -replace '`[^`]*`|[*<|\\]', { $_.Length -gt 1 ? $_.Value : "\$($_.Value)" }
}

function ConvertTo-ParameterRow([hashtable] $Parameter, [hashtable] $Topic) {
    $notes = @(
        $Parameter.Text
        if ($Parameter.Values) { "Values: $($Parameter.Values -join ', ')." }
        if ($Parameter.Default -and "$($Parameter.Text)" -notmatch 'default') { "Default: $($Parameter.Default)." }
    )
    $isInEveryForm = -not $Topic.Sets.Where{ $Parameter.Name -notin $_.Name }
    $traits = @(
        $Parameter.IsSwitch ? 'switch' : $Parameter.Type
        if ($Parameter.Required) { $isInEveryForm ? 'required' : 'required in its form' }
        if ($Parameter.Position -ne 'named') { "position $($Parameter.Position)" }
        if ($Parameter.Pipeline) { 'from the pipeline' }
    )
    '| `-{0}` | {1} | {2} |' -f $Parameter.Name, ($traits -join ', '), (ConvertTo-MarkdownText "$notes")
}

function ConvertTo-CmdletSection([hashtable] $Topic) {
    "## $($Topic.Name)"
    @($Topic.Synopsis) + $Topic.Description | ForEach-Object { ConvertTo-MarkdownText $_ }
    if ($Topic.Sets.Count -gt 1) {
        $forms = foreach ($set in $Topic.Sets) {
            $required = $set.Where{ $_.Required }.ForEach{ "-$($_.Name)" }
            '`{0}`' -f (@($Topic.Name) + $required -join ' ')
        }
        "Forms: $(($forms | Select-Object -Unique) -join ' or ')."
    }
    if ($Topic.Outputs) { "Gives: $($Topic.Outputs -join ', ')." }
    $rows = $Topic.Parameters.Where{ $_.Name -notin 'WhatIf', 'Confirm' }.ForEach{ ConvertTo-ParameterRow $_ $Topic }
    @('| Parameter | Type | Meaning |', '| --- | --- | --- |') + $rows -join "`n"
    if ('WhatIf' -in $Topic.Parameters.Name) { 'It also takes `-WhatIf` and `-Confirm`.' }
    foreach ($example in $Topic.Examples) {
        '```powershell', $example.Code, '```' -join "`n"
        $example.Text | ForEach-Object { ConvertTo-MarkdownText $_ }
    }
}

function ConvertTo-CmdletMarkdown([hashtable[]] $Topics) {
    $index = $Topics.ForEach{
        "| [$($_.Name)](#$($_.Name.ToLowerInvariant())) | $(ConvertTo-MarkdownText $_.Synopsis) |"
    }
    $blocks = @(
        '# Cmdlets'
        '`Get-Help` shows the same text. Both come from the cmdlets'' doc comments: ' +
        'edit those, then run `./build.ps1 -Task Docs`.'
        'The examples expect archives in `obs/` and a template named `template.std`.'
        @('| Cmdlet | What it does |', '| --- | --- |') + $index -join "`n"
        $Topics | ForEach-Object { ConvertTo-CmdletSection $_ }
    )
    ($blocks -join "`n`n") + "`n"
}
