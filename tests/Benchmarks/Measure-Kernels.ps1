<#
.SYNOPSIS
Times the vector kernels beside the libraries that could do their work, with BenchmarkDotNet.
#>
param()

dotnet run --project "$PSScriptRoot/Kernels" --configuration Release -- --filter '*' | Out-Host
if ($LASTEXITCODE) { throw 'The kernel benchmarks failed.' }
