# Joins each cmdlet's metadata with its doc comments. The topics that come out know nothing of MAML or Markdown.

$SwitchHelp = @{
    WhatIf  = 'Says what the command would do, and does nothing.'
    Confirm = 'Asks before it acts.'
}

# One line of text. Code keeps backticks, which MAML drops.
function Read-Inline([Xml.XmlNode[]] $Nodes) {
    $parts = foreach ($node in $Nodes) {
        switch ($node.get_LocalName()) {
            { $_ -in 'see', 'paramref' } { $node.Attributes[0].Value -replace '^.*[.:]' }
            'c' { '`{0}`' -f $node.InnerText }
            default { $node.InnerText }
        }
    }
    (-join $parts -replace '\s+', ' ').Trim()
}

function Read-ListItem([Xml.XmlNode] $Item) {
    $parts = $Item.ChildNodes | ForEach-Object { Read-Inline $_ }
    "- $parts"
}

# Text that stands between block elements is a paragraph too.
function Read-Paragraph([Xml.XmlNode] $Element) {
    if (-not $Element) { return }
    $run = @()
    foreach ($node in @($Element.ChildNodes) + $null) {
        if ($node -and $node.get_LocalName() -notin 'para', 'list', 'code') { $run += $node; continue }
        Read-Inline $run | Where-Object Length
        $run = @()
        switch (${node}?.get_LocalName()) {
            'para' { Read-Paragraph $node }
            'list' { $node.SelectNodes('item') | ForEach-Object { Read-ListItem $_ } }
        }
    }
}

function Read-Example([Xml.XmlNode] $Element) {
    $lines = $Element['code'].InnerText.TrimEnd() -replace '^\s*\n' -split '\r?\n'
    $indent = $lines[0].Length - $lines[0].TrimStart().Length
    @{ Code = ($lines -replace "^ {0,$indent}") -join "`n"; Text = @(Read-Paragraph $Element) }
}

function Get-TypeName([type] $Type) {
    $Type.IsArray ? "$(Get-TypeName $Type.GetElementType())[]" : ([Nullable]::GetUnderlyingType($Type) ?? $Type).Name
}

function Read-Parameter([Management.Automation.CommandParameterInfo] $Info, [type] $Cmdlet, [hashtable] $Members) {
    $property = $Cmdlet.GetProperty($Info.Name)
    $comment = $property ? $Members["P:$($property.DeclaringType.FullName).$($Info.Name)"] : $null
    $element = $Info.ParameterType.GetElementType() ?? $Info.ParameterType
    $element = [Nullable]::GetUnderlyingType($element) ?? $element
    $default = $property ? $property.GetValue([Activator]::CreateInstance($Cmdlet)) : $null
    $hasDefault = -not $Info.IsMandatory -and $default -isnot [switch]
    $text = $property ? ('summary', 'remarks').ForEach{ Read-Paragraph (${comment}?[$_]) } : $SwitchHelp[$Info.Name]
    $values = $element.IsEnum ? [Enum]::GetNames($element) : @()
    $allowed = @($Info.Attributes.ValidValues | Where-Object { $_ })
    $pipeline = @(
        if ($Info.ValueFromPipeline) { 'ByValue' }
        if ($Info.ValueFromPipelineByPropertyName) { 'ByPropertyName' }
    )
    @{
        Name      = $Info.Name
        Type      = Get-TypeName $Info.ParameterType
        IsSwitch  = $Info.ParameterType -eq [switch]
        Text      = @($text)
        Values    = @($allowed ? $allowed : $values)
        Default   = $hasDefault ? (@($default).ForEach{ "$_" } -join ', ') : ''
        Required  = $Info.IsMandatory
        Position  = $Info.Position -ge 0 ? $Info.Position : 'named'
        Pipeline  = $pipeline
        Wildcards = [bool]($Info.Attributes | Where-Object { $_ -is [SupportsWildcards] })
        Aliases   = @($Info.Aliases)
    }
}

function Read-CmdletTopic([psmoduleinfo] $Module, [string] $CommentPath) {
    $comments = [xml]::new()
    $comments.PreserveWhitespace = $true
    $comments.Load($CommentPath)
    $members = @{}
    foreach ($member in $comments.SelectNodes('//member')) { $members[$member.GetAttribute('name')] = $member }

    foreach ($command in $Module.ExportedCmdlets.Values | Sort-Object Name -Culture '') {
        $type = $command.ImplementingType
        $comment = $members["T:$($type.FullName)"]
        $sets = foreach ($set in $command.ParameterSets) {
            $own = $set.Parameters.Where{ $_.Name -notin [Management.Automation.Cmdlet]::CommonParameters }
            $ordered = $own | Sort-Object { $_.Position -lt 0 }, Position, { -not $_.IsMandatory } -Stable
            , @($ordered | ForEach-Object { Read-Parameter $_ $type $members })
        }
        if ($command.ParameterSets.Count -eq 1) { $sets = , $sets }
        $parameters = [ordered]@{}
        foreach ($parameter in $sets | ForEach-Object { $_ }) { $parameters[$parameter.Name] ??= $parameter }
        @{
            Name        = $command.Name
            Synopsis    = (Read-Paragraph $comment['summary']) -join ' '
            Description = @(Read-Paragraph $comment['remarks'])
            Sets        = $sets
            Parameters  = @($parameters.Values)
            Inputs      = @($parameters.Values.Where{ $_.Pipeline }.ForEach{ $_.Type } | Select-Object -Unique)
            Outputs     = @($command.OutputType.ForEach{ $_.Type.Name })
            Examples    = @($comment.SelectNodes('example') | ForEach-Object { Read-Example $_ })
        }
    }
}
