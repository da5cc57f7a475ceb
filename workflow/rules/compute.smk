rule ground_state:
    """Orbitals and potential, from PySCF."""
    input:
        making("ground_state.h5"),
    output:
        target=SYSTEM / "ground_state.h5",
    log:
        LOGS / "ground_state.log",
    conda:
        "../envs/photowigner.yaml"
    params:
        job=JOB,
    shell:
        "{params.job} ground_state {output.target:q} 2> {log:q}"


rule wigner:
    """The Wigner coefficients, and whatever else does not depend on the photon energy."""
    input:
        making("wigner.h5", "ground_state.h5"),
    output:
        target=SYSTEM / "wigner.h5",
    log:
        LOGS / "wigner.log",
    conda:
        "../envs/photowigner.yaml"
    params:
        job=JOB,
    shell:
        "{params.job} wigner {output.target:q} 2> {log:q}"


rule quadrature:
    """The semiclassical terms at one photon energy, or at a batch of them."""
    input:
        making("parts/quadrature/{family}/{batch}.json", "wigner.h5"),
    output:
        target=SYSTEM / "parts/quadrature/{family}/{batch}.json",
    log:
        LOGS / "quadrature-{family}-{batch}.log",
    conda:
        "../envs/photowigner.yaml"
    params:
        job=JOB,
    shell:
        "{params.job} points {output.target:q} 2> {log:q}"


rule reference:
    """A quantum cross section at a batch of photon energies."""
    input:
        making("parts/reference/{family}/{batch}.json", "ground_state.h5"),
    output:
        target=SYSTEM / "parts/reference/{family}/{batch}.json",
    log:
        LOGS / "reference-{family}-{batch}.log",
    conda:
        "../envs/photowigner.yaml"
    params:
        job=JOB,
    shell:
        "{params.job} points {output.target:q} 2> {log:q}"


checkpoint sampling_round:
    """Waits for Monte Carlo batches, whose spread tells how many more are needed."""
    input:
        round_inputs,
    output:
        touch(LOGS / "round-{round}.done"),
