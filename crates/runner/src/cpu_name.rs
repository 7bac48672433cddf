//! A processor's name on Linux. On Arm, /proc/cpuinfo has only the numbers of its maker and its part.

/// Common parts, as the kernel's `cputype.h` numbers them. `lscpu` knows more, but may be absent,
/// and names every kind of core that the machine has.
const ARM_PARTS: [(&str, &str, &str); 16] = [
    ("0x41", "0xd03", "Arm Cortex-A53"),
    ("0x41", "0xd05", "Arm Cortex-A55"),
    ("0x41", "0xd08", "Arm Cortex-A72"),
    ("0x41", "0xd0b", "Arm Cortex-A76"),
    ("0x41", "0xd0c", "Arm Neoverse N1"),
    ("0x41", "0xd40", "Arm Neoverse V1"),
    ("0x41", "0xd41", "Arm Cortex-A78"),
    ("0x41", "0xd44", "Arm Cortex-X1"),
    ("0x41", "0xd49", "Arm Neoverse N2"),
    ("0x41", "0xd4f", "Arm Neoverse V2"),
    ("0x41", "0xd84", "Arm Neoverse V3"),
    ("0x41", "0xd8e", "Arm Neoverse N3"),
    ("0x46", "0x001", "Fujitsu A64FX"),
    ("0x48", "0xd01", "HiSilicon TSV110"),
    ("0x6d", "0xd49", "Microsoft Azure Cobalt 100"),
    ("0xc0", "0xac3", "AmpereOne"),
];

/// `lscpu` gives that program's output, and is called only if `cpuinfo` does not tell.
pub fn find(
    cpuinfo: &str,
    processor: Option<usize>,
    lscpu: impl FnOnce() -> Option<String>,
) -> Option<String> {
    let is_wanted =
        |facts: &&str| field(facts, "processor").and_then(|n| n.parse().ok()) == processor;
    let own = cpuinfo.split("\n\n").filter(|_| processor.is_some()).find(is_wanted);
    let facts = own.unwrap_or(cpuinfo);
    let numbers = field(facts, "CPU implementer").zip(field(facts, "CPU part"));
    let part = ARM_PARTS.iter().find(|&&(maker, part, _)| Some((maker, part)) == numbers);
    // On POWER the field is `cpu`.
    let name = part.map(|&(.., name)| name).or(field(facts, "model name")).or(field(facts, "cpu"));
    let by_lscpu = || {
        let facts = lscpu()?;
        let parts = ["Vendor ID", "Model name"].map(|key| field(&facts, key));
        Some(format!("{} {}", parts[0].unwrap_or(""), parts[1]?).trim().to_owned())
    };
    let by_numbers = || numbers.map(|(maker, part)| format!("Arm part {part} of maker {maker}"));
    name.map(str::to_owned).or_else(by_lscpu).or_else(by_numbers)
}

fn field<'a>(facts: &'a str, key: &str) -> Option<&'a str> {
    let mut fields = facts.lines().filter_map(|line| line.split_once(':'));
    let (_, value) = fields.find(|(name, _)| name.trim() == key)?;
    Some(value.trim()).filter(|value| !["", "-"].contains(value))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_arm_processor_has_a_name() {
        let core = |number, part| {
            format!("processor\t: {number}\nCPU implementer\t: 0x41\nCPU part\t: {part}\n\n")
        };
        let cpuinfo = core(0, "0xd05") + &core(1, "0xd0b") + &core(2, "0xfff");
        let name =
            |processor, lscpu: &str| find(&cpuinfo, processor, || Some(lscpu.into())).unwrap();
        assert_eq!(name(None, ""), "Arm Cortex-A55");
        assert_eq!(name(Some(1), ""), "Arm Cortex-A76");
        assert_eq!(name(Some(2), "Vendor ID:  ARM\n  Model name:  Cortex-Z9"), "ARM Cortex-Z9");
        assert_eq!(name(Some(2), "Model name: -"), "Arm part 0xfff of maker 0x41");
        let x86 = "processor\t: 0\ncpu family\t: 25\nmodel name\t: AMD EPYC\n";
        assert_eq!(find(x86, None, || None).unwrap(), "AMD EPYC");
    }
}
