// Made from the registry by `onceward registry types`. Edit the registry instead.
export type Args = {
  searchCatalogue: {
    words: string | null;
  };
  placeOrder: {
    basket: readonly { item: string; quantity: number }[];
    prescription: string | null;
  };
  bookPickup: {
    order: number;
    time: string;
  };
  deliverOrder: {
    order: number;
    place: { latitude: number; longitude: number };
  };
  payOrder: {
    order: number;
  };
  markReady: {
    order: number;
  };
  askPharmacist: Record<never, never>;
  $choices: 'products';
};
