//! The quick reader of plain records must find just what the careful one does.

use proptest::prelude::*;

use super::scan::{Chunk, Scanner};
use super::token;
use super::window::Baseline;
use super::window::portable::Portable;
use crate::model::Instance;
use crate::model::tests::{mutated, seeded};
use crate::schema::Schema;

const PLAIN: &str = r"#1=IFCWALL('0000000000000000000001',#2,'T\X2\00FC\X0\r''s \S\d',$,'\\',#3,*,$,.SHEAR.);
#2= IFCCARTESIANPOINT((0.,-1.5,+2.E-3));#3 = IFCPOLYLOOP ( ( #4, #51 ,#600000000 ) );
#4=IFCINDEXEDPOLYCURVE(#1,(IFCLINEINDEX((1,2)),IFCARCINDEX((2,3,4))),.F.);
#51=IFCPROPERTYSINGLEVALUE('a,b);','',IFCREAL(1.E10),$);
#123456789=IFCRELCONTAINEDINSPATIALSTRUCTURE('0000000000000000000002',$,$,$,(),#77);
#6=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(1.,0.,0.),(1.,1.,0.),(0.,1.,0.),(0.,0.,1.),(1.,0.,1.)));
";

fn findings(chunk: &Chunk) -> String {
    let record =
        |index| (chunk.records.offset(Instance(index)), chunk.records.entity(Instance(index)));
    let records: Vec<_> = (0..chunk.records.len() as u32).map(record).collect();
    format!("{records:?} {:?} {:?} {:?} {}", chunk.numbers, chunk.faults, chunk.markers, chunk.end)
}

fn carefully(text: &[u8], schema: &Schema) -> Chunk {
    let mut scanner = Scanner::new(text, schema, 0, text.len());
    let mut at = token::skip_blank(text, 0);
    while at < text.len() {
        at = token::skip_blank(text, scanner.statement(at));
    }
    Chunk { end: at, ..scanner.finish() }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn plain_and_careful_reading_agree(text in mutated(PLAIN)) {
        // Nothing within a window of the end is plain.
        let text = [text, vec![b' '; 200]].concat();
        let schema = Schema::built_in("IFC4").unwrap();
        let mut portable = Scanner::new(&text, &schema, 0, text.len());
        portable.run::<Portable>(());
        let mut baseline = Scanner::new(&text, &schema, 0, text.len());
baseline.run::<Baseline>(());
let careful = carefully(&text, &schema);
        for quick in [portable.finish(), baseline.finish(), Chunk::scan(&text, &schema, 0, text.len())] {
            prop_assert_eq!(findings(&quick), findings(&careful), "{}", text.escape_ascii());
            prop_assert!(careful.unmatched.iter().all(|number| quick.unmatched.contains(number)));
        }
    }
}
