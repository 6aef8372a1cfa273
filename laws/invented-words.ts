// The people, firms, streets and towns are invented. Each town has the first digits of a ZIP code of its state.
const list = (text: string): string[] => text.split(/,\s+/);

export const FIRST_NAMES = list(`Ada, Ben, Carla, Dev, Elena, Felix, Grace, Hugo, Imani, Jonas, Kira, Leo, Mara, Noel,
  Olive, Pablo, Quinn, Rosa, Sam, Tess, Umar, Vera, Wes, Xenia, Yusuf, Zoe, Anika, Bruno, Cleo`);

export const LAST_NAMES = list(`Ashvale, Brindlow, Corwick, Dunmarsh, Elmquay, Farrowby, Glenhart, Holloran, Ivesdale,
  Jarrowin, Kestner, Larkmoor, Marwell, Norrick, Oakhollow, Pellam, Quillby, Rendal, Stroudly, Tavish, Underfell,
  Vantor, Wexley, Yarrow, Zelden, Orm, Pell, Tarn, Voss, Wick, Dray`);

export const FIRMS = list(`Bluefen, Copperleaf, Dovetree, Emberly, Foxmere, Granby Oak, Harrowgate, Juniper Bay,
  Kilnworth, Larkfield, Mossgate, Northwick, Quarrow`);

export const TRADES = list('Supply, Foods, Tools, Freight, Labs, Textiles, Printing, Inc, LLC, Co, Farms');

export const STREETS = list('Alder, Birch, Canal, Depot, Elm, Ferry, Garden, Harbor, Mill, Orchard, Quarry, Ridge');

export const STREET_KINDS = list('St, Ave, Rd, Ln, Way');

export const TOWNS = list(`Ashmere NY 124, Brookhollow OH 443, Cedarwick TX 761, Dunmarrow PA 170, Elkhaven CO 805,
  Fernmoor OR 973, Glenharrow IL 617, Hartmere GA 310, Ivyford VA 229, Larkmouth CA 954, Millwick MN 560,
  Oakmarsh FL 327, Pinecombe WA 985, Quillton AZ 856, Redmarsh NC 275, Stonemere MA 014, Wrenfield MI 488`).map(
  (entry) => {
    const [city = '', state = '', zip = ''] = entry.split(' ');
    return { city, state, zip };
  },
);

export const PHRASES = list(`Monthly service, Office supplies, Annual renewal, Freight charge, Repair work, Spare parts,
  Consulting, Subscription, Refund, Deposit, Travel, Rent, Fees`);

export const WORDS = list('Amber, Basalt, Cedar, Delta, Ember, Fjord, Grove, Harbor, Indigo, Juniper, Maple, Slate');
