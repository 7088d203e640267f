//! Fields and elements against resultants, ring laws and changes within the precision.
