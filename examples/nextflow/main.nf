// A DSL2 module: include { REFPKG_CREATE } from './main.nf'

process REFPKG_CREATE {
    tag "$locus"

    input:
    tuple val(locus), path(alignment), path(tree), path(stats), path(seq_info)
    path database

    output:
    tuple val(locus), path("${locus}.refpkg"), emit: refpkg
    tuple val(locus), path("${locus}.check.xml"), emit: junit

    script:
    """
    refpkg create -P '${locus}.refpkg' -l '${locus}' -f ${alignment} -t ${tree} -s ${stats} \\
        -i ${seq_info} --taxonomy-db ${database}
    refpkg check --format junit '${locus}.refpkg' > '${locus}.check.xml'
    """
}
