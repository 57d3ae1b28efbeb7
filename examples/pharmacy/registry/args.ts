// Made from the registry by `onceward registry types`. Edit the registry instead.
export type Args = {
  searchCatalogue: {
    words: string | null;
  };
  placeOrder: {
    basket: readonly { item: string; quantity: number }[];
  };
  bookPickup: {
    order: number;
    time: string;
  };
  payOrder: {
    order: number;
  };
  $choices: 'products';
};
