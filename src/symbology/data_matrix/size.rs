//! The sizes of Data Matrix ECC 200, and the fixed patterns that frame their data regions.

/// One size, in modules with the finder and without the quiet zone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Size {
    pub rows: usize,
    pub columns: usize,
    /// Of one data region with its solid lines and clock tracks.
    pub region_rows: usize,
    pub region_columns: usize,
    /// Of all blocks together.
    pub check_codewords: usize,
    pub blocks: usize,
}

const fn size(rows: usize, columns: usize, regions: (usize, usize), check_codewords: usize, blocks: usize) -> Size {
    Size { rows, columns, region_rows: rows / regions.0, region_columns: columns / regions.1, check_codewords, blocks }
}

impl Size {
    /// Rows, columns, regions down and across, error-correction codewords and blocks.
    pub const ALL: [Self; 48] = [
        // ISO/IEC 16022 Table 7.
        size(10, 10, (1, 1), 5, 1),
        size(12, 12, (1, 1), 7, 1),
        size(14, 14, (1, 1), 10, 1),
        size(16, 16, (1, 1), 12, 1),
        size(18, 18, (1, 1), 14, 1),
        size(20, 20, (1, 1), 18, 1),
        size(22, 22, (1, 1), 20, 1),
        size(24, 24, (1, 1), 24, 1),
        size(26, 26, (1, 1), 28, 1),
        size(32, 32, (2, 2), 36, 1),
        size(36, 36, (2, 2), 42, 1),
        size(40, 40, (2, 2), 48, 1),
        size(44, 44, (2, 2), 56, 1),
        size(48, 48, (2, 2), 68, 1),
        size(52, 52, (2, 2), 84, 2),
        size(64, 64, (4, 4), 112, 2),
        size(72, 72, (4, 4), 144, 4),
        size(80, 80, (4, 4), 192, 4),
        size(88, 88, (4, 4), 224, 4),
        size(96, 96, (4, 4), 272, 4),
        size(104, 104, (4, 4), 336, 6),
        size(120, 120, (6, 6), 408, 6),
        size(132, 132, (6, 6), 496, 8),
        size(144, 144, (6, 6), 620, 10),
        size(8, 18, (1, 1), 7, 1),
        size(8, 32, (1, 2), 11, 1),
        size(12, 26, (1, 1), 14, 1),
        size(12, 36, (1, 2), 18, 1),
        size(16, 36, (1, 2), 24, 1),
        size(16, 48, (1, 2), 28, 1),
        // ISO/IEC 21471: the rectangular extension, DMRE.
        size(8, 48, (1, 2), 15, 1),
        size(8, 64, (1, 4), 18, 1),
        size(8, 80, (1, 4), 22, 1),
        size(8, 96, (1, 4), 28, 1),
        size(8, 120, (1, 6), 32, 1),
        size(8, 144, (1, 6), 36, 1),
        size(12, 64, (1, 4), 27, 1),
        size(12, 88, (1, 4), 36, 1),
        size(16, 64, (1, 4), 36, 1),
        size(20, 36, (1, 2), 28, 1),
        size(20, 44, (1, 2), 34, 1),
        size(20, 64, (1, 4), 42, 1),
        size(22, 48, (1, 2), 38, 1),
        size(24, 48, (1, 2), 41, 1),
        size(24, 64, (1, 4), 46, 1),
        size(26, 40, (1, 2), 38, 1),
        size(26, 48, (1, 2), 42, 1),
        size(26, 64, (1, 4), 50, 1),
    ];

    pub fn of(rows: usize, columns: usize) -> Option<Self> {
        Self::ALL.into_iter().find(|size| (size.rows, size.columns) == (rows, columns))
    }

    /// Whether it is one of the rectangles that ISO/IEC 21471 adds.
    pub fn is_extended(self) -> bool {
        const SIZES_OF_16022: usize = 30;
        Self::ALL[SIZES_OF_16022..].contains(&self)
    }

    /// The top row and the left column of each data region's frame, row by row.
    pub fn regions(self) -> impl Iterator<Item = (usize, usize)> {
        let lefts = (0..self.columns).step_by(self.region_columns);
        (0..self.rows).step_by(self.region_rows).flat_map(move |top| lefts.clone().map(move |left| (top, left)))
    }

    /// Whether a module of the fixed patterns or of the quiet zone is ink. It means nothing for a data module.
    pub fn is_fixed_ink(self, row: i32, column: i32) -> bool {
        if !(0..self.rows as i32).contains(&row) || !(0..self.columns as i32).contains(&column) {
            return false;
        }
        let (row, column) = (row as usize % self.region_rows, column as usize % self.region_columns);
        let is_solid_line = column == 0 || row == self.region_rows - 1;
        is_solid_line || (row + column).is_multiple_of(2)
    }
}
