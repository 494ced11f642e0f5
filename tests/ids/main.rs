//! What an IDS file means, through the library.

mod attributes;
mod classifications;
mod doubts;
mod drafts;
mod entities;
mod explanations;
mod invalid;
mod materials;
mod notes;
mod part_of;
mod patterns;
mod properties;
mod property_kinds;
mod records;
mod releases;
mod slips;
mod specifications;
mod support;
mod units;
mod values;
