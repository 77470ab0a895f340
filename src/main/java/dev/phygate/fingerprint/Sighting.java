package dev.phygate.fingerprint;

/** One frame as one head measured it, beside the claimed device's template for that head. */
public record Sighting(Template template, Features features) {}
