//! Reads NumPy's arrays.

pub const SIGNATURE: &[u8] = b"\x93NUMPY";

pub struct Array {
    /// Rows, columns, and numbers for each pixel.
    pub shape: [usize; 3],
    /// In that order, the last running fastest.
    pub numbers: Vec<f64>,
    /// NumPy's letter for their kind: `f`, `i`, `u`, or `b` for true and false.
    pub letter: u8,
}

/// The text after a key of the header, which is a Python dictionary.
fn field<'a>(header: &'a str, key: &str) -> Result<&'a str, String> {
    let after = header.split_once(key).and_then(|(_, rest)| rest.split_once(':'));
    after.map(|(_, value)| value.trim_start()).ok_or_else(|| format!("its header has no `{key}`"))
}

pub fn read(bytes: &[u8]) -> Result<Array, String> {
    let (header, data) = match bytes.strip_prefix(SIGNATURE) {
        Some(&[1, _, a, b, ref rest @ ..]) => rest.split_at_checked(u16::from_le_bytes([a, b]).into()),
        Some(&[2 | 3, _, a, b, c, d, ref rest @ ..]) => {
            rest.split_at_checked(u32::from_le_bytes([a, b, c, d]) as usize)
        }
        _ => None,
    }
    .ok_or("it does not begin with a whole NumPy header")?;
    let header = String::from_utf8_lossy(header);
    let sides = field(&header, "shape")?.trim_start_matches('(').split(')').next().unwrap_or_default();
    let numbers = sides.split(',').map(str::trim).filter(|side| !side.is_empty()).map(str::parse::<u16>);
    let shape = match numbers.collect::<Result<Vec<_>, _>>().as_deref() {
        Ok(&[rows, columns]) => [rows, columns, 1],
        Ok(&[rows, columns, channels @ (1 | 3 | 4)]) => [rows, columns, channels],
        _ => return Err(format!("its shape is ({sides}), and that of a picture is (height, width)")),
    }
    .map(usize::from);

    let kind = field(&header, "descr")?.split(['\'', '"']).nth(1).unwrap_or_default();
    let (letter, size) = match kind.as_bytes() {
        [_, letter @ b'f', size @ (b'4' | b'8')]
        | [_, letter @ (b'i' | b'u' | b'b'), size @ (b'1' | b'2' | b'4' | b'8')] => (*letter, usize::from(size - b'0')),
        _ => return Err(format!("its numbers are of the kind `{kind}`; save them as float32, float64 or integers")),
    };
    let [rows, columns, channels] = shape;
    let count = rows * columns * channels;
    let data = data.get(..count * size).ok_or_else(|| format!("it ends before its {count} numbers do"))?;
    let number = |index: usize| {
        let bytes = &data[index * size..][..size];
        let push = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        let bits = if kind.starts_with('>') { bytes.iter().fold(0, push) } else { bytes.iter().rev().fold(0, push) };
        let spare = 64 - 8 * size;
        match (letter, size) {
            (b'f', 4) => f32::from_bits(bits as u32).into(),
            (b'f', _) => f64::from_bits(bits),
            (b'i', _) => ((bits << spare) as i64 >> spare) as f64,
            _ => bits as f64,
        }
    };
    let by_columns = field(&header, "fortran_order")?.starts_with("True");
    let place = |index: usize| {
        let pixel = index / channels;
        if by_columns { pixel / columns + rows * (pixel % columns + columns * (index % channels)) } else { index }
    };
    Ok(Array { shape, numbers: (0..count).map(place).map(number).collect(), letter })
}
